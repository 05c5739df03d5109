-- Starts the language server, and carries dlsp's own messages.

local hints = require("dlsp.hints")

local M = {}

---@class dlsp.Settings
---@field timeout? number
---@field memory? number
---@field language? string
---@field typingPause? number
---@field lenses? boolean
---@field hints? { labels?: boolean, answers?: boolean, parents?: boolean }
---@field formats? table<dlsp.Format, boolean>
---@field idOwner? string

---@class dlsp.Options
---@field cmd? string[] The command that starts the server.
---@field settings? dlsp.Settings

---@alias dlsp.State "reasoning"|"ready"|"undecided"

local DEFAULTS = { cmd = { "dlsp", "lsp" }, settings = vim.empty_dict() }

---@type dlsp.Options
M.options = DEFAULTS

M.MISSING_SERVER = 'Run "cargo install --locked --path server" in the source of dlsp, '
  .. 'or give the program\'s path with require("dlsp").setup({ cmd = { "/path/to/dlsp", "lsp" } }).'

---A client's functions became methods in Neovim 0.11.
---@param client vim.lsp.Client
---@param name string
---@return any ...
local function call(client, name, ...)
  if vim.fn.has("nvim-0.11") == 1 then
    return client[name](client, ...)
  end
  return client[name](...)
end

---@param buffer integer
---@return vim.lsp.Client?
local function find(buffer)
  return vim.lsp.get_clients({ bufnr = buffer, name = "dlsp" })[1]
end

---A state holds for the version that it was reported for, so an edit ends "ready" at once.
---@param buffer integer
---@return dlsp.State?
function M.state(buffer)
  if not find(buffer) then
    return nil
  end
  local status = vim.b[buffer].dlsp_status
  return status and status.version == vim.lsp.util.buf_versions[buffer] and status.state or "reasoning"
end

---@param buffer integer
---@return string
function M.encoding(buffer)
  local client = find(buffer)
  return client and client.offset_encoding or "utf-16"
end

---Gives `on_result` the answer, or else shows the reason why there is none.
---@param buffer integer
---@param method string
---@param params table
---@param on_result fun(result: any)
function M.request(buffer, method, params, on_result)
  local client = find(buffer)
  if not client then
    return vim.notify("dlsp is not running for this buffer. See :checkhealth dlsp", vim.log.levels.WARN)
  end
  call(client, "request", method, params, function(failure, result)
    if failure then
      return vim.notify(failure.message, vim.log.levels.WARN)
    end
    on_result(result)
  end, buffer)
end

---@param buffer integer
---@param method string
---@param params table
---@param milliseconds integer
---@return any result Nil if there is none in that time.
function M.wait_for(buffer, method, params, milliseconds)
  local client = find(buffer)
  local response = client and call(client, "request_sync", method, params, milliseconds, buffer)
  return response and response.result
end

---Neovim knows what a server can do, and not for which buffers. Only `.dl` is formatted.
---@param client vim.lsp.Client
local function format_only_dl(client)
  local supports = client.supports_method
  client.supports_method = function(...)
    local method, scope = select(type((...)) == "string" and 1 or 2, ...)
    local buffer = type(scope) == "table" and scope.bufnr or type(scope) == "number" and scope
    local is_formatting = method == "textDocument/formatting" or method == "textDocument/rangeFormatting"
    return not (is_formatting and buffer and vim.bo[buffer].filetype ~= "dl") and supports(...)
  end
end

---@param client vim.lsp.Client
---@param buffer integer
local function on_attach(client, buffer)
  local typing, options = require("dlsp.typing"), vim.bo[buffer]
  if options.filetype == "dl" then
    typing.abbreviate(buffer, vim.tbl_get(client.server_capabilities, "experimental", "abbreviations") or {})
  elseif #vim.lsp.get_clients({ bufnr = buffer }) <= 1 then
    -- Neovim has just put its own in place of those that the user had not set.
    options.formatexpr = options.formatexpr:gsub("^v:lua.vim.lsp.formatexpr%(%)$", "")
    options.omnifunc = options.omnifunc:gsub("^v:lua.vim.lsp.omnifunc$", "v:lua.require'dlsp.typing'.complete")
  end
  local group = vim.api.nvim_create_augroup("dlsp", { clear = false })
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd("CompleteDone", { group = group, buffer = buffer, callback = typing.finish_completion })
end

---@param status { uri: string, version: integer, state: dlsp.State }
---@param context lsp.HandlerContext
local function on_status(_, status, context)
  local client = vim.lsp.get_client_by_id(context.client_id)
  for buffer in pairs(client and client.attached_buffers or {}) do
    if vim.uri_from_bufnr(buffer) == status.uri then
      vim.b[buffer].dlsp_status = status
      if status.state ~= "reasoning" then
        hints.refresh(buffer)
      end
      vim.api.nvim_exec_autocmds("User", { pattern = "DlspStatus", modeline = false, data = { buffer = buffer } })
      vim.cmd("redrawstatus!")
    end
  end
end

---@param buffer integer
function M.attach(buffer)
  if vim.bo[buffer].buftype ~= "" or vim.api.nvim_buf_get_name(buffer) == "" then
    return
  end
  if vim.fn.executable(M.options.cmd[1]) == 0 then
    return vim.notify_once("The dlsp server was not found. " .. M.MISSING_SERVER, vim.log.levels.WARN)
  end
  vim.lsp.start({
    name = "dlsp",
    cmd = M.options.cmd,
    root_dir = vim.fs.root(buffer, { "dlsp.toml", ".git" }) or vim.fs.dirname(vim.api.nvim_buf_get_name(buffer)),
    init_options = M.options.settings,
    settings = { dlsp = M.options.settings },
    flags = { debounce_text_changes = 0 },
    handlers = { ["dlsp/status"] = on_status },
    on_init = function(client)
      hints.narrow_requests(client)
      format_only_dl(client)
    end,
    on_attach = on_attach,
    commands = {
      ["dlsp.changed"] = function(command)
        require("dlsp.changes").show(command.arguments[1])
      end,
      ["dlsp.show"] = function(command, context)
        require("dlsp.view").show(context.bufnr, command.arguments[1])
      end,
    },
  }, { bufnr = buffer })
end

---@param buffer integer
function M.detach(buffer)
  local client = find(buffer)
  if client then
    vim.lsp.buf_detach_client(buffer, client.id)
  end
end

---@param options dlsp.Options
function M.configure(options)
  local settings = next(options.settings or {}) and options.settings or DEFAULTS.settings
  M.options = { cmd = options.cmd or DEFAULTS.cmd, settings = settings }
  for _, client in ipairs(vim.lsp.get_clients({ name = "dlsp" })) do
    client.settings = { dlsp = settings }
    call(client, "notify", "workspace/didChangeConfiguration", { settings = client.settings })
  end
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.bo[buffer].filetype == "dl" and not find(buffer) then
      M.attach(buffer)
    end
  end
end

return M
