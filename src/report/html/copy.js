// Each "Copy" button copies the diff beside it, or selects it where the clipboard is closed.
"use strict";
for (const button of document.querySelectorAll("button.copy")) {
  const diff = button.parentElement.querySelector("pre");
  button.hidden = false;
  button.addEventListener("click", async () => {
    getSelection().selectAllChildren(diff);
    try {
      await navigator.clipboard.writeText(diff.textContent);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Selected";
    }
  });
}
