-- Starts `presume lsp` for TLSF, Spectra and slugs files. Copy this file to ~/.config/nvim/plugin/.

local filetypes = { tlsf = "tlsf", spectra = "spectra", slugsin = "slugs", structuredslugs = "slugs" }
local config = { name = "presume", cmd = { "presume", "lsp" }, init_options = { timeout = 30 } }
local client

for extension, filetype in pairs(filetypes) do
  vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
    pattern = "*." .. extension,
    callback = function(event)
      vim.bo[event.buf].filetype = filetype
      if vim.lsp.start then
        vim.lsp.start(config, { bufnr = event.buf })
      else -- Neovim 0.7
        client = client or vim.lsp.start_client(config)
        vim.lsp.buf_attach_client(event.buf, client)
      end
    end,
  })
end
