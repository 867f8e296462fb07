-- Works on the open file as a user would, and prints what it saw as JSON.
local seen = { captures = {} }

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 10), 'gave up waiting for ' .. what)
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), '\n') .. '\n'
end

local function look_at_captures()
  local highlighter = vim.treesitter.highlighter.active[vim.api.nvim_get_current_buf()]
  local query = highlighter:get_query(highlighter.tree:lang()):query()
  for id, node in query:iter_captures(highlighter.tree:parse()[1]:root(), 0, 0, -1) do
    local row, from, _, to = node:range()
    local word = vim.api.nvim_buf_get_lines(0, row, row + 1, true)[1]:sub(from + 1, to)
    table.insert(seen.captures, { word, query.captures[id] })
  end
end

local function mend_the_error()
  local function errors()
    return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
  end
  wait_for('the error', function() return #errors() > 0 end)
  local found = errors()[1]
  seen.error = { found.lnum, found.col, found.end_col }
  vim.api.nvim_buf_set_text(0, found.lnum, found.col, found.lnum, found.end_col, { 'Na' })
  wait_for('the error to go', function() return #errors() == 0 end)
  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
end

local function rename()
  vim.lsp.buf.rename('Fresh')
  wait_for('the new name', function() return text():find('Fresh') ~= nil end)
  seen.renamed = text()
end

local function format()
  (vim.lsp.buf.format or vim.lsp.buf.formatting_sync)({ timeout_ms = 60000 }, 60000)
  seen.formatted = text()
end

local _, failure = pcall(function()
  look_at_captures()
  mend_the_error()
  rename()
  format()
end)
seen.failure = failure
io.stdout:write(vim.fn.json_encode(seen))
vim.cmd('quitall!')
