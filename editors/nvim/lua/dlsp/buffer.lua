-- What the buffer of an ontology gets in any format: the commands, the hints and the server.

local M = {}

local VIEWS = {
  DlspExplain = "explanation",
  DlspProof = "proof",
  DlspModel = "model",
  DlspTableau = "tableau",
  DlspNeighbourhood = "neighbourhood",
}

---Sets the current buffer up.
---@return string[] undo The commands that take its commands away.
function M.set_up()
  local undo = {}
  ---@param name string
  ---@param run fun(argument: string?)
  ---@param options vim.api.keyset.user_command
  local function command(name, run, options)
    vim.api.nvim_buf_create_user_command(0, name, function(call)
      run(call.args ~= "" and call.args or nil)
    end, options)
    table.insert(undo, "delcommand -buffer " .. name)
  end

  for name, kind in pairs(VIEWS) do
    command(name, function(question)
      require("dlsp.view").request(kind, question)
    end, { nargs = "?", desc = ("Show the %s of the argument, or of what is at the cursor"):format(kind) })
  end
  command("DlspHierarchy", function(words)
    require("dlsp.hierarchy").open(words)
  end, {
    nargs = "*",
    desc = "Show a tree of the terms",
    complete = function(typed)
      return vim.tbl_filter(function(word)
        return vim.startswith(word, typed)
      end, vim.tbl_keys(require("dlsp.hierarchy").WORDS))
    end,
  })
  command("DlspReveal", function()
    require("dlsp.hierarchy").reveal_cursor()
  end, { desc = "Show the term at the cursor in the tree" })
  command("DlspFind", function(query)
    require("dlsp.hierarchy").find(vim.api.nvim_get_current_buf(), query)
  end, { nargs = "?", desc = "Find a term by label, synonym or id" })
  command("DlspNewSubclass", function(label)
    require("dlsp.terms").new_subclass_at_cursor(label)
  end, { nargs = "?", desc = "Add a subclass of the concept at the cursor" })

  -- Questions are answered in inlay hints, which Neovim hides unless told.
  -- They carry the labels too, and their usual colour is too faint to read for long.
  vim.api.nvim_set_hl(0, "DlspHint", { link = "Comment", default = true })
  vim.opt_local.winhighlight:append("LspInlayHint:DlspHint")
  vim.lsp.inlay_hint.enable(true, { bufnr = 0 })
  vim.api.nvim_set_hl(0, "@lsp.mod.unsatisfiable", { link = "DiagnosticError", default = true })
  require("dlsp.client").attach(vim.api.nvim_get_current_buf())
  return undo
end

return M
