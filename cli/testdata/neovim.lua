-- Uses each feature through Neovim's own commands, in a folder with main.nez and lib.nez.
-- The lines of docs/editors.md have been run already.
-- luacheck: globals vim

local encoding = vim.env.ENCODING
if encoding == "utf-16" then
  vim.lsp.config("neztrans", { capabilities = { general = { positionEncodings = { encoding } } } })
end

local status
vim.lsp.config("neztrans", { on_exit = function(code) status = code end })

local function lines(buffer)
  return vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true)
end

--- Waits until probe returns the wanted value.
local function expect(what, want, probe)
  if not vim.wait(30000, function() return vim.deep_equal(probe(), want) end, 10) then
    error(("%s: got %s, want %s"):format(what, vim.inspect(probe()), vim.inspect(want)), 2)
  end
end

local function go_to(pattern)
  vim.cmd.buffer("main.nez")
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, pattern)
end

local function text_at(line, first, last)
  return lines()[line + 1]:sub(first + 1, last)
end

local function diagnostics()
  return vim.tbl_map(function(d) return d.code .. " " .. text_at(d.lnum, d.col, d.end_col) end, vim.diagnostic.get(0))
end

--- Returns the items that a command would put in a list.
local function listed(command)
  local items
  command({ on_list = function(list) items = list.items end })
  expect("a list", true, function() return items ~= nil end)
  return items
end

local function main()
  vim.cmd.edit("main.nez")
  expect("diagnostics", { "undefined-rule Itme" }, diagnostics)
  local client = vim.lsp.get_clients({ bufnr = 0 })[1]
  expect("encoding", encoding, function() return client.offset_encoding end)

  -- What follows works although the grammar has an error.
  go_to("'😀' \\zsDigit")
  expect("colour", "function", function()
    return ((vim.lsp.semantic_tokens.get_at_pos() or {})[1] or {}).type
  end)
  vim.lsp.buf.hover()
  expect("hover", true, function()
    local window = vim.b.lsp_floating_preview
    local text = window and table.concat(lines(vim.api.nvim_win_get_buf(window)), "\n") or ""
    return text:find("One of ten.", 1, true) ~= nil and text:find("Starts with `[0-9]`", 1, true) ~= nil
  end)
  vim.lsp.buf.document_highlight()
  expect("highlights", { "Digit", "Digit" }, function()
    local marks = vim.api.nvim_buf_get_extmarks(0, vim.api.nvim_get_namespaces()["nvim.lsp.references"], 0, -1, { details = true })
    return vim.tbl_map(function(m) return text_at(m[2], m[3], m[4].end_col) end, marks)
  end)
  local references = listed(function(options) vim.lsp.buf.references(nil, options) end)
  expect("references", { "lib.nez Digit", "main.nez Digit", "main.nez Digit" }, function()
    return vim.tbl_map(function(r) return vim.fs.basename(r.filename) .. " " .. r.text:sub(r.col, r.end_col - 1) end, references)
  end)
  local symbols = listed(vim.lsp.buf.document_symbol)
  expect("outline", { "[Function] List", "[Function] Item" }, function()
    return vim.tbl_map(function(s) return s.text end, symbols)
  end)

  go_to("Itme")
  vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.isPreferred end })
  expect("fix", "List = '😀é' Item+", function() return lines()[2] end)
  expect("example", { "example example List x" }, diagnostics)
  vim.api.nvim_buf_set_lines(0, 3, 4, true, { "example List 😀é😀1" })
  expect("mended example", {}, diagnostics)

  vim.lsp.buf.format({ timeout_ms = 30000 })
  expect("format", "Item = '😀' Digit", function() return lines()[3] end)

  go_to("'😀' \\zsDigit")
  vim.lsp.buf.rename("Figure")
  expect("rename", "Item = '😀' Figure", function() return lines()[3] end)
  go_to("'😀' \\zsFigure")
  vim.lsp.buf.definition()
  expect("definition", { "lib.nez", "Figure", "/* 😀 */ Figure = [0-9] // One of ten." }, function()
    return { vim.fn.expand("%:t"), vim.fn.expand("<cword>"), vim.api.nvim_get_current_line() }
  end)

  -- An importer sees a buffer that has not been saved.
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { "Other = [0-9]" })
  go_to("Figure")
  expect("importer", { "import Figure" }, diagnostics)

  go_to("'😀' \\zsFigure")
  local params = vim.lsp.util.make_position_params(0, encoding)
  params.position.character = params.position.character + 1
  local items = client:request_sync("textDocument/completion", params, 30000).result
  local item = vim.iter(items):find(function(i) return i.label == "List" end)
  vim.lsp.util.apply_text_edits({ item.textEdit }, vim.api.nvim_get_current_buf(), encoding)
  expect("completion", "Item = '😀' Listigure", function() return lines()[3] end)

  client:stop()
  expect("exit status", 0, function() return status end)
end

local ok, failure = xpcall(main, debug.traceback)
io.stdout:write(ok and "passed" or failure, "\n")
vim.cmd(ok and "qall!" or "cquit!")
