-- Neovim asks for the inlay hints of a whole file after each key. This narrows that to the lines around its windows.

local M = {}

local MARGIN = 300

---The first and last line that were last asked for, by buffer.
---@type table<integer, { first: integer, last: integer }>
local asked = {}

---@param buffer integer
---@return integer first, integer last The lines on screen, in any window, from zero.
local function in_sight(buffer)
  local first, last
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    first = math.min(first or math.huge, vim.fn.line("w0", window) - 1)
    last = math.max(last or 0, vim.fn.line("w$", window) - 1)
  end
  return first or 0, last or 0
end

---@param params lsp.InlayHintParams
local function narrow(params)
  local buffer = vim.uri_to_bufnr(params.textDocument.uri)
  local first, last = in_sight(buffer)
  first, last = math.max(first - MARGIN, 0), last + MARGIN
  asked[buffer] = { first = first, last = last }
  params.range = { start = { line = first, character = 0 }, ["end"] = { line = last + 1, character = 0 } }
end

---Neovim draws a line's hints once for each version of the text, unless they are enabled afresh.
---@param buffer integer
function M.refresh(buffer)
  if vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
end

---Asks again for each buffer that shows lines beyond those it has hints for.
local function follow_windows()
  for buffer, lines in pairs(asked) do
    if not vim.api.nvim_buf_is_loaded(buffer) then
      asked[buffer] = nil
    elseif #vim.fn.win_findbuf(buffer) > 0 then
      local first, last = in_sight(buffer)
      if first < lines.first or last > lines.last then
        M.refresh(buffer)
      end
    end
  end
end

---@param client vim.lsp.Client
function M.narrow_requests(client)
  local request = client.request
  client.request = function(...)
    -- From Neovim 0.11 on, the client itself comes first.
    local method, params = select(type((...)) == "string" and 1 or 2, ...)
    if method == "textDocument/inlayHint" then
      narrow(params)
    end
    return request(...)
  end
  local group = vim.api.nvim_create_augroup("dlsp.hints", { clear = true })
  vim.api.nvim_create_autocmd({ "WinScrolled", "BufWinEnter" }, { group = group, callback = follow_windows })
end

return M
