-- :checkhealth dlsp

local client = require("dlsp.client")

local M = {}

function M.check()
  vim.health.start("dlsp")
  if vim.fn.has("nvim-0.10") == 0 then
    return vim.health.error("The plugin needs Neovim 0.10 or later.")
  end

  local program = vim.fn.exepath(client.options.cmd[1])
  local version = program ~= "" and vim.system({ program, "--version" }, { text = true }):wait(10000)
  if not version then
    vim.health.error(("The server %q was not found."):format(client.options.cmd[1]), client.MISSING_SERVER)
  elseif version.code ~= 0 then
    vim.health.error(("%s does not run: %s"):format(program, vim.trim(version.stderr or "")))
  else
    vim.health.ok(("%s, at %s"):format(vim.trim(version.stdout), program))
  end

  local filetype = vim.filetype.match({ filename = "example.dl" })
  if filetype == "dl" then
    vim.health.ok("Files that end in .dl get the file type dl.")
  else
    vim.health.warn(("Files that end in .dl get the file type %s."):format(filetype), "See :help dlsp-souffle")
  end

  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.bo[buffer].filetype == "dl" or client.state(buffer) then
      local name, state = vim.api.nvim_buf_get_name(buffer), client.state(buffer)
      if state then
        vim.health.ok(("%s: %s"):format(name, state))
      else
        vim.health.warn(("%s has no server."):format(name), "Its log is " .. require("vim.lsp.log").get_filename())
      end
    end
  end
end

return M
