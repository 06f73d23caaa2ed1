-- CTRL-X CTRL-O. Neovim's own 'omnifunc' mends no other word before 0.11, and since then only after
-- CTRL-Y. It also does not wait for the answer, which then replaces whatever has been typed meanwhile.
local M = {}

local is_modern = vim.fn.has('nvim-0.11') == 1
local TIMEOUT_MS = 10000
local SNIPPET_FORMAT = 2
local LEAVE_COMPLETION = -3

local clients_by_buffer = {}

-- The completion under way: its items, and the line's text before and after the word that they replace.
local current

local function ask(client, buffer)
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local answer
  if is_modern then
    answer = client:request_sync('textDocument/completion', params, TIMEOUT_MS, buffer)
  else
    answer = client.request_sync('textDocument/completion', params, TIMEOUT_MS, buffer)
  end
  return answer and answer.result and answer.result.items or {}
end

local function is_template(item)
  return item.insertTextFormat == SNIPPET_FORMAT
end

-- The server says which letters an item replaces, so 'iskeyword' does not matter.
local function typed_word(item)
  return item.filterText or ''
end

-- A menu cannot insert several lines, so a template changes nothing until it is accepted.
local function menu_word(item)
  if is_template(item) then
    return typed_word(item)
  end
  return item.insertText
end

local function menu_entries(items)
  local entries = {}
  for number, item in ipairs(items) do
    entries[number] = {
      word = menu_word(item),
      abbr = item.label,
      menu = item.detail,
      info = type(item.documentation) == 'table' and item.documentation.value or item.documentation,
      dup = 1,
      empty = 1,
      user_data = { refer_ls = number },
    }
  end
  return entries
end

local function delete_back_to(column)
  local row, cursor = unpack(vim.api.nvim_win_get_cursor(0))
  vim.api.nvim_buf_set_text(0, row - 1, column, row - 1, cursor, { '' })
  vim.api.nvim_win_set_cursor(0, { row, column })
end

-- An item's edits are for the line as it was. They would garble any other.
local function is_in_place(completion, item)
  local inserted = completion.before .. menu_word(item)
  return vim.api.nvim_get_current_buf() == completion.buffer
    and vim.deep_equal(vim.api.nvim_win_get_cursor(0), { completion.row, #inserted })
    and vim.api.nvim_get_current_line() == inserted .. completion.after
end

local function finish(completion, item)
  if not is_in_place(completion, item) then
    return
  end
  if is_template(item) then
    delete_back_to(#completion.before)
  end
  if item.additionalTextEdits then
    vim.lsp.util.apply_text_edits(item.additionalTextEdits, completion.buffer, completion.encoding)
    -- No edit lies after the cursor in its line, so the distance to the line's end stays the same.
    vim.api.nvim_win_set_cursor(0, { vim.fn.line('.'), #vim.api.nvim_get_current_line() - #completion.after })
  end
  if is_template(item) then
    vim.snippet.expand(item.insertText)
  end
end

local function begin()
  local buffer = vim.api.nvim_get_current_buf()
  local client = clients_by_buffer[buffer]
  local items = client and ask(client, buffer) or {}
  local row, cursor = unpack(vim.api.nvim_win_get_cursor(0))
  local line = vim.api.nvim_get_current_line()
  local start = cursor - #typed_word(items[1] or {})
  local completion = {
    items = items,
    buffer = buffer,
    encoding = client and client.offset_encoding,
    row = row,
    before = line:sub(1, start),
    after = line:sub(cursor + 1),
  }
  if #items == 1 and is_template(items[1]) then
    -- One item gets no menu to be accepted from, and 'omnifunc' itself may not change the text.
    vim.schedule(function()
      finish(completion, items[1])
    end)
    return LEAVE_COMPLETION
  end
  current = completion
  return start
end

function M.omnifunc(findstart)
  if findstart == 1 then
    return begin()
  end
  return menu_entries(current and current.items or {})
end

-- This event also comes when nothing was chosen, and v:completed_item may then be an earlier choice.
local function on_complete_done()
  local completion = current
  current = nil
  local data = vim.v.completed_item.user_data
  local item = completion and type(data) == 'table' and completion.items[data.refer_ls]
  if item and (not is_template(item) or vim.v.event.reason == 'accept') then
    finish(completion, item)
  end
end

function M.attach(client, buffer)
  clients_by_buffer[buffer] = client
  vim.bo[buffer].omnifunc = "v:lua.require'refer_ls.completion'.omnifunc"
  if is_modern then
    -- For those who map vim.lsp.completion.get().
    vim.lsp.completion.enable(true, client.id, buffer)
  end
  vim.api.nvim_create_autocmd('CompleteDone', {
    group = vim.api.nvim_create_augroup('refer_ls_' .. buffer, {}),
    buffer = buffer,
    callback = on_complete_done,
  })
end

return M
