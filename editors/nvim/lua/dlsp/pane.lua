-- A read-only split of coloured text that leads back to the source.

local M = {}

---@class dlsp.Chunk
---@field text string
---@field group? string Its highlight group.
---@field location? lsp.Location
---@field action? fun() What <CR> does on its line.

---@class dlsp.Pane
---@field buffer integer
---@field lines dlsp.Chunk[][]
---@field encoding string That of the locations.
---@field source_window integer Where a jump lands.
local Pane = {}
Pane.__index = Pane

local namespace = vim.api.nvim_create_namespace("dlsp")

local HIGHLIGHTS = {
  DlspCause = "Underlined",
  DlspHeading = "Title",
  DlspName = "Identifier",
  DlspNote = "Comment",
  DlspStrong = "DiagnosticWarn",
  DlspUnsatisfiable = "DiagnosticError",
}

---@type table<string, dlsp.Pane>
local panes = {}

---@param name string
---@return dlsp.Pane
local function create(name)
  local pane = setmetatable({ buffer = vim.api.nvim_create_buf(false, true), lines = {} }, Pane)
  vim.api.nvim_buf_set_name(pane.buffer, "dlsp://" .. name)
  vim.bo[pane.buffer].bufhidden = "wipe"
  vim.bo[pane.buffer].modeline = false
  vim.bo[pane.buffer].filetype = "dlsp-" .. name
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = pane.buffer, desc = "Close" })
  vim.keymap.set("n", "<CR>", function()
    pane:jump()
  end, { buffer = pane.buffer, desc = "Go to the source" })
  return pane
end

---Enters the pane of this name, and opens it if need be.
---@param name string
---@param layout vim.api.keyset.win_config
---@param encoding string
---@return dlsp.Pane
function M.open(name, layout, encoding)
  for group, link in pairs(HIGHLIGHTS) do
    vim.api.nvim_set_hl(0, group, { link = link, default = true })
  end
  if not (panes[name] and vim.api.nvim_buf_is_valid(panes[name].buffer)) then
    panes[name] = create(name)
  end
  local pane = panes[name]
  if vim.api.nvim_get_current_buf() ~= pane.buffer then
    pane.source_window = vim.api.nvim_get_current_win()
  end
  pane.encoding = encoding
  if vim.fn.win_gotoid(vim.fn.bufwinid(pane.buffer)) == 0 then
    vim.api.nvim_open_win(pane.buffer, true, layout)
    vim.cmd("setlocal nonumber norelativenumber signcolumn=no nospell nolist linebreak breakindent cursorline")
  end
  return pane
end

---@param chunks dlsp.Chunk[]
---@return string
function M.text(chunks)
  local texts = vim.tbl_map(function(chunk)
    return chunk.text
  end, chunks)
  return (table.concat(texts):gsub("%c", " "))
end

---@param lines dlsp.Chunk[][]
function Pane:write(lines)
  self.lines = lines
  vim.bo[self.buffer].modifiable = true
  vim.api.nvim_buf_clear_namespace(self.buffer, namespace, 0, -1)
  vim.api.nvim_buf_set_lines(self.buffer, 0, -1, false, vim.tbl_map(M.text, lines))
  vim.bo[self.buffer].modifiable = false
  for row, chunks in ipairs(lines) do
    local column = 0
    for _, chunk in ipairs(chunks) do
      if chunk.group then
        local mark = { end_col = column + #chunk.text, hl_group = chunk.group }
        vim.api.nvim_buf_set_extmark(self.buffer, namespace, row - 1, column, mark)
      end
      column = column + #chunk.text
    end
  end
end

---Goes to the last location that starts at or before the cursor, or else to the first of the line.
function Pane:jump()
  local row, cursor = unpack(vim.api.nvim_win_get_cursor(0))
  local column, location = 0, nil
  for _, chunk in ipairs(self.lines[row] or {}) do
    if chunk.action then
      return chunk.action()
    elseif chunk.location and (not location or column <= cursor) then
      location = chunk.location
    end
    column = column + #chunk.text
  end
  if not location then
    return
  end
  if vim.fn.win_gotoid(self.source_window) == 0 then
    vim.cmd.split()
    self.source_window = vim.api.nvim_get_current_win()
  end
  vim.lsp.util.show_document(location, self.encoding, { focus = true })
end

return M
