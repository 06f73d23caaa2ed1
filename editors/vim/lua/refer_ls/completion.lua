-- What Neovim's own completion lacks. Before 0.11 it hides an item that does not begin with the
-- typed letters, and applies no additional edits; 0.11 applies them only after CTRL-Y.
local M = {}

local is_modern = vim.fn.has('nvim-0.11') == 1
local clients_by_buffer = {}

local function menu_entry(item, client)
  return {
    word = item.insertText,
    abbr = item.label,
    menu = item.detail,
    info = item.documentation and item.documentation.value,
    dup = 1,
    user_data = { nvim = { lsp = { completion_item = item, client_id = client.id } } },
  }
end

function M.omnifunc()
  local buffer, cursor = vim.api.nvim_get_current_buf(), vim.api.nvim_win_get_cursor(0)
  local client = clients_by_buffer[buffer]
  local start = vim.fn.match(vim.api.nvim_get_current_line():sub(1, cursor[2]), [[\k*$]])
  client.request('textDocument/completion', vim.lsp.util.make_position_params(), function(_, list)
    if list and vim.fn.mode() == 'i' and vim.deep_equal(cursor, vim.api.nvim_win_get_cursor(0)) then
      vim.fn.complete(start + 1, vim.tbl_map(function(item)
        return menu_entry(item, client)
      end, list.items))
    end
  end, buffer)
  -- This keeps the editor in completion mode until the answer comes.
  return -2
end

local function repair(client, buffer)
  local data = vim.v.completed_item.user_data
  local chosen = type(data) == 'table' and data.nvim and data.nvim.lsp
  local edits = chosen and chosen.client_id == client.id and chosen.completion_item.additionalTextEdits
  if not edits or vim.v.event.reason == 'accept' and is_modern then
    return
  end
  -- No edit lies after the cursor in its line, so the distance to the line's end stays the same.
  local rest = #vim.api.nvim_get_current_line() - vim.api.nvim_win_get_cursor(0)[2]
  vim.lsp.util.apply_text_edits(edits, buffer, client.offset_encoding)
  vim.api.nvim_win_set_cursor(0, { vim.fn.line('.'), #vim.api.nvim_get_current_line() - rest })
end

function M.attach(client, buffer)
  if is_modern then
    vim.lsp.completion.enable(true, client.id, buffer)
  else
    clients_by_buffer[buffer] = client
    vim.bo[buffer].omnifunc = "v:lua.require'refer_ls.completion'.omnifunc"
  end
  vim.api.nvim_create_autocmd('CompleteDone', {
    group = vim.api.nvim_create_augroup('refer_ls_' .. buffer, {}),
    buffer = buffer,
    callback = function()
      repair(client, buffer)
    end,
  })
end

return M
