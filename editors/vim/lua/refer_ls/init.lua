-- Starts refer-ls in Neovim: by vim.lsp.enable from 0.11, and by hand before it.
local completion = require('refer_ls.completion')

local M = {}

local FILETYPES = { 'nroff', 'groff', 'refer', 'toml' }
local is_modern = vim.fn.has('nvim-0.11') == 1

local function show_citations(command, context)
  local encoding = vim.lsp.get_client_by_id(context.client_id).offset_encoding
  local items = vim.lsp.util.locations_to_items(command.arguments[3], encoding)
  vim.fn.setqflist({}, ' ', { title = 'Citations', items = items })
  vim.cmd('botright cwindow')
end

local function is_served(buffer)
  return vim.fn['refer_ls#Serves'](buffer) == 1
end

function M.config()
  return {
    name = 'refer_ls',
    cmd = vim.fn['refer_ls#Command'](),
    filetypes = FILETYPES,
    root_dir = function(buffer, use)
      if is_served(buffer) then
        use(vim.fn['refer_ls#Root'](buffer))
      end
    end,
    init_options = vim.tbl_extend('force', vim.fn['refer_ls#Settings'](), { goTo = true }),
    commands = { ['refer-ls.showCitations'] = show_citations },
    on_attach = completion.attach,
  }
end

-- Later versions of Neovim answer this by themselves.
local function show_document(_, params, context)
  local encoding = vim.lsp.get_client_by_id(context.client_id).offset_encoding
  vim.lsp.util.jump_to_location({ uri = params.uri, range = params.selection }, encoding)
  return { success = true }
end

local clients_by_root = {}

local function attach(buffer)
  local config = M.config()
  if vim.bo[buffer].buftype ~= '' or vim.api.nvim_buf_get_name(buffer) == '' or not is_served(buffer) then
    return
  end
  if vim.fn.executable(config.cmd[1]) == 0 then
    return vim.notify_once(config.cmd[1] .. ' is not installed, or not on the PATH', vim.log.levels.WARN)
  end
  local root = vim.fn['refer_ls#Root'](buffer)
  local id = clients_by_root[root]
  if not (id and vim.lsp.get_client_by_id(id)) then
    config.root_dir = root
    config.capabilities = vim.lsp.protocol.make_client_capabilities()
    config.capabilities.experimental = { referLsCompletion = true }
    config.capabilities.window.showDocument = { support = true }
    config.handlers = { ['window/showDocument'] = show_document }
    id = vim.lsp.start_client(config)
    clients_by_root[root] = id
  end
  if id then
    vim.lsp.buf_attach_client(buffer, id)
  end
end

function M.enable()
  if is_modern then
    return vim.lsp.enable('refer_ls')
  end
  vim.api.nvim_create_autocmd('FileType', {
    group = vim.api.nvim_create_augroup('refer_ls', {}),
    pattern = FILETYPES,
    callback = function(event)
      attach(event.buf)
    end,
  })
end

return M
