-- A negative priority lets the user's own rule for `.dl`, such as one for Soufflé, win.
vim.filetype.add({ pattern = { [".*%.dl"] = { "dl", { priority = -1 } } } })
