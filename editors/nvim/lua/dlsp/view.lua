-- Explanations, proofs, models, tableaux and neighbourhoods, in a split and in the quickfix list.

local client = require("dlsp.client")
local pane = require("dlsp.pane")

local M = {}

---@class dlsp.Line
---@field parts { text: string, style: "plain"|"strong"|"emphasis"|"code", location?: lsp.Location }[]
---@field indent integer
---@field style "text"|"heading"|"code"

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

---@param buffer integer
---@param params table Those of `dlsp/view`.
function M.show(buffer, params)
  ---@param view { title: string, lines: dlsp.Line[] }
  client.request(buffer, "dlsp/view", params, function(view)
    local encoding = client.encoding(buffer)
    local body = vim.tbl_map(chunks_of, view.lines)
    local lines = vim.list_extend({ { { text = view.title, group = "DlspHeading" } }, {} }, body)
    local height = math.min(#lines + 1, math.floor(vim.o.lines / 2))
    pane.open("view", { split = "below" }, encoding):write(lines)
    vim.api.nvim_win_set_height(0, height)
    vim.api.nvim_win_set_cursor(0, { 1, 0 })
    fill_quickfix(view.title, body, encoding)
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
