-- What helps in Insert mode: symbols from their LaTeX names, and completion that keeps a label whole.

local client = require("dlsp.client")

local M = {}

local PATIENCE_MS = 5000

---A backslash is text in a comment, a string, a label, backticks or an IRI. `before` is the line up to it.
---@param before string
---@return boolean
local function is_in_code(before)
  local closed = [[\v"%([^"\\]|\\.)*"|'%([^'\\]|\\.|'\ze\a)*'|`[^`]*`|\<\=@![^<> ]*\>|\k'+]]
  local rest = vim.fn.substitute(before, closed, "", "g")
  return not (rest:find("[#\"'`]") or rest:find("<[^=%s]%S*$"))
end

---Any key that ends a word ends an abbreviation, so no key of the user's needs mapping.
---@param buffer integer
---@param symbols table<string, string> By their names.
function M.abbreviate(buffer, symbols)
  for name, symbol in pairs(symbols) do
    vim.keymap.set("ia", name, function()
      local typed = vim.api.nvim_get_current_line():sub(1, vim.fn.col(".") - 1)
      local before = vim.bo.filetype == "dl" and typed:match("^(.*)\\" .. name .. "$")
      return before and is_in_code(before) and "<BS>" .. symbol or name
    end, { buffer = buffer, expr = true, desc = ("\\%s gives %s"):format(name, symbol) })
  end
end

---@type lsp.CompletionItem[]
local offered = {}

---For 'omnifunc'. Neovim's own cuts a completion at its first space, and so a label after its first word.
---@param is_finding_start 0|1
---@return integer|table
function M.complete(is_finding_start)
  if is_finding_start == 0 then
    return vim.tbl_map(function(item)
      return { word = item.textEdit.newText, abbr = item.label, menu = item.detail, equal = 1, dup = 1 }
    end, offered)
  end
  local buffer = vim.api.nvim_get_current_buf()
  local place = vim.lsp.util.make_position_params(0, client.encoding(buffer))
  local result = client.wait_for(buffer, "textDocument/completion", place, PATIENCE_MS)
  offered = result and result.items or {}
  if #offered == 0 then
    return -3
  end
  local range = offered[1].textEdit.range
  local function column(position)
    local location = { uri = place.textDocument.uri, range = { start = position, ["end"] = position } }
    return vim.lsp.util.locations_to_items({ location }, client.encoding(buffer))[1].col - 1
  end
  -- A closing quote after the cursor stays, since a completion cannot replace it.
  local kept = vim.api.nvim_get_current_line():sub(vim.fn.col("."), column(range["end"]))
  for _, item in ipairs(offered) do
    if kept ~= "" and vim.endswith(item.textEdit.newText, kept) then
      item.textEdit.newText = item.textEdit.newText:sub(1, -#kept - 1)
    end
  end
  return column(range.start)
end

---Adds what `vim.lsp.completion` has cut off the chosen item.
function M.finish_completion()
  local chosen = vim.v.completed_item
  local whole = vim.tbl_get(chosen, "user_data", "nvim", "lsp", "completion_item", "textEdit", "newText")
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local typed = vim.api.nvim_get_current_line():sub(1, column)
  if whole and whole ~= chosen.word and vim.startswith(whole, chosen.word) and vim.endswith(typed, chosen.word) then
    local rest = whole:sub(#chosen.word + 1)
    vim.api.nvim_buf_set_text(0, row - 1, column, row - 1, column, { rest })
    vim.api.nvim_win_set_cursor(0, { row, column + #rest })
  end
end

return M
