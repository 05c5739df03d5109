-- Sets up a .dl buffer: its options, its commands and its server.

vim.bo.commentstring = "# %s"
vim.bo.comments = ":##,:#"
vim.opt_local.iskeyword:append("-")
-- An indented line continues the statement above it, so one that is indented unasked would be an error.
vim.bo.autoindent, vim.bo.smartindent, vim.bo.cindent = false, false, false
vim.bo.omnifunc = "v:lua.require'dlsp.typing'.complete"

local undo = require("dlsp.buffer").set_up()
table.insert(undo, "setlocal commentstring< comments< iskeyword< autoindent< smartindent< cindent< omnifunc<")
vim.b.undo_ftplugin = table.concat(undo, " | ") .. " winhighlight<"
