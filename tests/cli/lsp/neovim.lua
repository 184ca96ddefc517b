-- Edits the project through Neovim's own commands. neovim.rs then checks the saved bytes.

local PATIENCE_MS = 120000
local main = vim.api.nvim_get_current_buf()

local function wait_until(what, holds)
  assert(vim.wait(PATIENCE_MS, holds, 10), "gave up waiting for " .. what)
end

local function errors()
  return vim.diagnostic.get(main, { severity = vim.diagnostic.severity.ERROR })
end

local function go_to(word)
  vim.api.nvim_set_current_buf(main)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(word) > 0, word .. " is not in the buffer")
end

local function ask(feature, params)
  local responses = vim.lsp.buf_request_sync(main, "textDocument/" .. feature, params, PATIENCE_MS)
  return select(2, next(responses)).result
end

local function at_cursor(feature)
  return ask(feature, vim.lsp.util.make_position_params(0, "utf-16"))
end

local function steps()
  wait_until("the error", function() return #errors() == 1 end)
  assert(errors()[1].code == "unknown-constant" and errors()[1].lnum == 5, vim.inspect(errors()))

  go_to("Strat")
  vim.ui.select = function(items, _, choose) choose(items[1]) end
  vim.lsp.buf.code_action()
  wait_until("the quick fix", function() return #errors() == 0 end)

  go_to("#MN \\zsStart")
  assert(at_cursor("completion").items[1].textEdit.newText == "Start")
  assert(at_cursor("signatureHelp").signatures[1].label == "#MN macro")
  vim.lsp.buf.definition()
  wait_until("the jump to the macro", function() return vim.fn.getline(".") == "Macro: Start" end)

  go_to("#SB")
  assert(at_cursor("hover").contents.value:find("35 20 80 20 66 81 72 02"), "the bytes are wrong")

  go_to("XMAX")
  vim.lsp.buf.definition()
  wait_until("the built-in include", function() return vim.fn.getline("."):find("^XMAX") ~= nil end)
  assert(vim.bo.readonly, "the built-in include can be written")

  go_to("Größe")
  vim.lsp.buf.rename("Höhe")
  wait_until("the rename", function() return vim.fn.getline("."):find("Höhe") ~= nil end)

  vim.lsp.util.apply_text_edits(ask("formatting", vim.lsp.util.make_formatting_params()), main, "utf-16")
  vim.cmd("wall")
end

local succeeded, reason = pcall(steps)
if not succeeded then
  io.stderr:write(tostring(reason), "\n")
end
vim.cmd(succeeded and "qall!" or "cquit")
