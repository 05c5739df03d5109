-- Explanations, proofs, models, tableaux and neighbourhoods, in a split and in the quickfix list.

local client = require("dlsp.client")
local pane = require("dlsp.pane")

local M = {}

---@class dlsp.Line
---@field parts { text: string, style: "plain"|"strong"|"emphasis"|"code", location?: lsp.Location }[]
---@field indent integer
---@field style "text"|"heading"|"code"

---@class dlsp.View
---@field title string
---@field lines dlsp.Line[]
---@field underlined lsp.Location[]
---@field sequel? { title: string, params: table }

local GROUPS = { strong = "DlspStrong", emphasis = "DlspNote", code = "DlspName" }

---@param line dlsp.Line
---@return dlsp.Chunk[]
local function chunks_of(line)
  local chunks = { { text = ("  "):rep(line.indent) } }
  for _, part in ipairs(line.parts) do
    local group = line.style == "heading" and "DlspHeading" or GROUPS[part.style] or part.location and "DlspNote"
    table.insert(chunks, { text = part.text, group = group, location = part.location })
  end
  return chunks
end

---One entry for each line that leads somewhere.
---@param title string
---@param lines dlsp.Chunk[][]
---@param encoding string
local function fill_quickfix(title, lines, encoding)
  local items = {}
  for _, chunks in ipairs(lines) do
    local located = vim.iter(chunks):find(function(chunk)
      return chunk.location ~= nil
    end)
    if located then
      local item = vim.lsp.util.locations_to_items({ located.location }, encoding)[1]
      item.text = vim.trim(pane.text(chunks))
      table.insert(items, item)
    end
  end
  if #items > 0 then
    vim.fn.setqflist({}, " ", { title = title, items = items })
  end
end

---Marks the parts of the source that matter, until the text changes or the view, which is the current buffer, closes.
---@param locations lsp.Location[]
---@param encoding string
local function underline(locations, encoding)
  local namespace = vim.api.nvim_create_namespace("dlsp.underlines")
  local function clear()
    for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
      vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
    end
  end
  clear()
  local group = vim.api.nvim_create_augroup("dlsp.underlines", { clear = true })
  vim.api.nvim_create_autocmd("BufWipeout", { group = group, buffer = 0, callback = clear })
  for _, location in ipairs(locations) do
    local buffer, range = vim.uri_to_bufnr(location.uri), location.range
    if vim.api.nvim_buf_is_loaded(buffer) then
      ---@param position lsp.Position
      ---@return integer
      local function byte(position)
        local place = { uri = location.uri, range = { start = position, ["end"] = position } }
        return vim.lsp.util.locations_to_items({ place }, encoding)[1].col - 1
      end
      local mark = { end_row = range["end"].line, end_col = byte(range["end"]), hl_group = "DlspCause", strict = false }
      vim.api.nvim_buf_set_extmark(buffer, namespace, range.start.line, byte(range.start), mark)
      local once = { group = group, buffer = buffer, once = true, callback = clear }
      vim.api.nvim_create_autocmd({ "TextChanged", "TextChangedI" }, once)
    end
  end
end

---@param buffer integer
---@param params table Those of `dlsp/view`.
function M.show(buffer, params)
  -- The pane opens below this window, or is this window.
  params = vim.tbl_extend("force", params, { width = vim.api.nvim_win_get_width(0) - 1 })
  ---@param view dlsp.View
  client.request(buffer, "dlsp/view", params, function(view)
    local encoding = client.encoding(buffer)
    local body = vim.tbl_map(chunks_of, view.lines)
    local title = { { text = view.title, group = "DlspHeading" } }
    if view.sequel then
      local function go_on()
        M.show(buffer, view.sequel.params)
      end
      table.insert(title, { text = "  " })
      table.insert(title, { text = "[<CR>: " .. view.sequel.title .. "]", group = "DlspNote", action = go_on })
    end
    local lines = vim.list_extend({ title, {} }, body)
    local height = math.min(#lines + 1, math.floor(vim.o.lines / 2))
    pane.open("view", { split = "below" }, encoding):write(lines)
    vim.opt_local.wrap = true
    vim.api.nvim_win_set_height(0, height)
    vim.api.nvim_win_set_cursor(0, { 1, 0 })
    fill_quickfix(view.title, body, encoding)
    underline(view.underlined, encoding)
  end)
end

---@param kind "explanation"|"proof"|"model"|"tableau"|"neighbourhood"
---@param question? string An axiom or concept; by default, what is at the cursor.
function M.request(kind, question)
  local buffer = vim.api.nvim_get_current_buf()
  local place = vim.lsp.util.make_position_params(0, client.encoding(buffer))
  M.show(buffer, vim.tbl_extend("error", place, { kind = kind, question = question }))
end

return M
