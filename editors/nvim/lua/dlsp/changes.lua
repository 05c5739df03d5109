-- Shows what a fix has changed far from the cursor: beside the cursor, and in the quickfix list.

local M = {}

---@class dlsp.Change
---@field location lsp.Location
---@field before string[]
---@field after string[]

---@param changed { message: string, changes: dlsp.Change[] }
function M.show(changed)
  local lines, items = {}, {}
  for _, change in ipairs(changed.changes) do
    local file, line = vim.uri_to_fname(change.location.uri), change.location.range.start.line + 1
    table.insert(lines, ("@@ %s:%d @@"):format(vim.fn.strtrans(vim.fs.basename(file)), line))
    for _, side in ipairs({ { "- ", change.before }, { "+ ", change.after } }) do
      for _, text in ipairs(side[2]) do
        table.insert(lines, side[1] .. text)
      end
    end
    table.insert(items, { filename = file, lnum = line, text = change.after[1] or "(removed)" })
  end
  vim.fn.setqflist({}, " ", { title = changed.message, items = items })
  -- The edit itself may move the cursor, which would close the window.
  vim.schedule(function()
    local options = { border = "rounded", title = " Changed (:cc goes there) ", close_events = {}, focusable = false }
    local _, window = vim.lsp.util.open_floating_preview(lines, "diff", options)
    local place = vim.fn.getcurpos()
    vim.api.nvim_create_autocmd({ "CursorMoved", "InsertEnter", "BufLeave" }, {
      callback = function(event)
        if event.event ~= "CursorMoved" or not vim.deep_equal(vim.fn.getcurpos(), place) then
          pcall(vim.api.nvim_win_close, window, true)
          return true
        end
      end,
    })
  end)
end

return M
