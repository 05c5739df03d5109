-- Sets up a .dl buffer: its options, its commands and its server.

vim.bo.commentstring = "# %s"
vim.bo.comments = ":##,:#"
vim.opt_local.iskeyword:append("-")
-- An indented line continues the statement above it, so one that is indented unasked would be an error.
vim.bo.autoindent, vim.bo.smartindent, vim.bo.cindent = false, false, false
vim.bo.omnifunc = "v:lua.require'dlsp.typing'.complete"

local commands = {
  DlspExplain = "explanation",
  DlspProof = "proof",
  DlspModel = "model",
  DlspTableau = "tableau",
  DlspNeighbourhood = "neighbourhood",
}
local undo = {
  "setlocal commentstring< comments< iskeyword< autoindent< smartindent< cindent< omnifunc< winhighlight<",
  "delcommand -buffer DlspHierarchy",
}

for name, kind in pairs(commands) do
  vim.api.nvim_buf_create_user_command(0, name, function(call)
    require("dlsp.view").request(kind, call.args ~= "" and call.args or nil)
  end, { nargs = "?", desc = ("Show the %s of the argument, or of what is at the cursor"):format(kind) })
  table.insert(undo, "delcommand -buffer " .. name)
end
vim.api.nvim_buf_create_user_command(0, "DlspHierarchy", function()
  require("dlsp.hierarchy").open()
end, { desc = "Show the inferred hierarchy" })
vim.b.undo_ftplugin = table.concat(undo, " | ")

-- Questions are answered in inlay hints, which Neovim hides unless told.
-- They carry the labels too, and their usual colour is too faint to read for long.
vim.api.nvim_set_hl(0, "DlspHint", { link = "Comment", default = true })
vim.opt_local.winhighlight:append("LspInlayHint:DlspHint")
vim.lsp.inlay_hint.enable(true, { bufnr = 0 })
require("dlsp.client").attach(vim.api.nvim_get_current_buf())
