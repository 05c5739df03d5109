-- Takes on ontologies in the OWL formats. It runs after Neovim and other plugins have given the file its type.

vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile", "BufWritePost" }, {
  group = vim.api.nvim_create_augroup("dlsp.formats", { clear = true }),
  pattern = "*.{ttl,nt,n3,omn,ofn,obo,owx,owl,rdf,xml}",
  nested = true,
  callback = function(event)
    require("dlsp.formats").consider(event.buf)
  end,
})
