-- The plugin's public functions. See :help dlsp.

local client = require("dlsp.client")

local M = {}

---Optional. Calling it again sends the new settings to the servers that are running.
---@param options? dlsp.Options
function M.setup(options)
  client.configure(options or {})
  for _, buffer in ipairs(vim.tbl_filter(vim.api.nvim_buf_is_loaded, vim.api.nvim_list_bufs())) do
    require("dlsp.formats").consider(buffer)
  end
end

---For the status line: "dlsp: reasoning", "dlsp: ready" or "dlsp: undecided", and "" in a buffer with no server.
---@param buffer? integer The current one by default.
---@return string
function M.status(buffer)
  local state = client.state(buffer or vim.api.nvim_get_current_buf())
  return state and "dlsp: " .. state or ""
end

return M
