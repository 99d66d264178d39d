-- Takes the first quick fix of the first error until none is left, saves, and prints what it did.

local status = {}
vim.lsp.handlers["$/presume/status"] = function(_, latest)
  status = latest
end

local function errors()
  local function is_settled()
    return status.busy == false and status.version == vim.lsp.util.buf_versions[vim.fn.bufnr()]
  end
  assert(vim.wait(120000, is_settled, 10), "no verdict came: " .. vim.inspect(status))
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function mend()
  vim.ui.select = function(actions, _, choose)
    choose(actions[1])
  end
  for _ = 1, 8 do
    local found = errors()
    local lines = vim.tbl_map(function(one)
      return one.lnum + 1
    end, found)
    table.sort(lines)
    io.stdout:write("errors on lines: ", table.concat(lines, " "), "\n")
    if #found == 0 then
      return vim.cmd("write")
    end
    local tick = vim.b.changedtick
    vim.api.nvim_win_set_cursor(0, { found[1].lnum + 1, found[1].col })
    vim.lsp.buf.code_action()
    local function is_changed()
      return vim.b.changedtick ~= tick
    end
    assert(vim.wait(120000, is_changed, 10), "no quick fix came")
    status = {}
  end
  error("the quick fixes do not end")
end

local is_mended, why = pcall(mend)
io.stderr:write(is_mended and "" or why)
vim.cmd(is_mended and "quitall" or "cquit")
