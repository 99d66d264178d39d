// What a reader can do with a choice.
"use strict";

// Each "Copy" button copies the diff beside it, or selects it where the clipboard is closed.
for (const button of document.querySelectorAll("button.copy")) {
  const diff = button.parentElement.querySelector("pre");
  button.hidden = false;
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(diff.textContent);
      button.textContent = "Copied";
    } catch {
      diff.querySelectorAll(".header").forEach((line) => (line.className = "quiet"));
      getSelection().selectAllChildren(diff);
      button.textContent = "Selected";
    }
  });
}

// The choices that are ticked become the flags that make them.
for (const choices of document.querySelectorAll(".choices")) {
  choices.addEventListener("change", () => {
    const labels = [...document.querySelectorAll(".choice :checked")].map((input) => input.value);
    const chosen = document.getElementById("chosen");
    chosen.querySelector("code").textContent = `--repair ${labels.join(",")} --format source`;
    chosen.hidden = false;
  });
}
