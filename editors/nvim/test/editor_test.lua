-- Drives the plugin in a real Neovim: nvim --headless --clean -l test/editor_test.lua, with $DLSP naming the server.

local plugin = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h")
vim.opt.runtimepath:prepend(plugin)
vim.cmd("runtime! ftdetect/dl.lua plugin/dlsp.lua")
vim.env.PATH = vim.fn.fnamemodify(assert(vim.env.DLSP, "set DLSP to the server's path"), ":p:h") .. ":" .. vim.env.PATH
vim.o.swapfile, vim.o.showmode, vim.o.report = false, false, 1000

local ZOO = {
  "Bird ⊑ Animal",
  "Flier ≡ ∃moves.Flying",
  "Bird ⊑ ∃moves.Flying",
  "Penguin ⊑ Bird",
  "concept Animal, Flying",
}

local function eventually(what, condition)
  local result
  vim.wait(60000, function()
    result = condition()
    return result and true or false
  end, 10)
  assert(result, "timed out waiting for " .. what)
  return result
end

local function equal(got, wanted)
  assert(vim.deep_equal(got, wanted), ("got %s, wanted %s"):format(vim.inspect(got), vim.inspect(wanted)))
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), "\n")
end

local function shows(buffer, wanted)
  eventually(wanted, function()
    return text(buffer):find(wanted, 1, true)
  end)
end

local function keys(typed)
  vim.api.nvim_feedkeys(vim.keycode(typed), "tx", false)
end

local final = {}
vim.api.nvim_create_autocmd("User", {
  pattern = "DlspStatus",
  callback = function(event)
    local buffer = event.data.buffer
    final[buffer] = require("dlsp").status(buffer) == "dlsp: ready" and text(buffer)
  end,
})

local function settle()
  eventually("ready", function()
    return final[vim.api.nvim_get_current_buf()] == text()
  end)
end

local function edit(lines, extension)
  vim.cmd("silent! only! | enew!")
  local file = vim.fn.tempname() .. " ü%." .. (extension or "dl")
  vim.fn.writefile(lines, file)
  vim.cmd.edit({ file, magic = { file = false }, mods = { silent = true } })
end

local function sample(name)
  return vim.fn.readfile(plugin .. "/../test/" .. name), name:match("%w+$")
end

local function open(lines, extension)
  edit(lines, extension)
  settle()
  return vim.api.nvim_get_current_buf()
end

local function open_with_clash()
  local buffer = open(ZOO)
  keys("GoPenguin ⊑ ¬Flier<Esc>")
  settle()
  return buffer
end

local function warnings()
  return vim.diagnostic.get(0, { severity = { min = vim.diagnostic.severity.WARN } })
end

local function go_to(pattern)
  vim.api.nvim_win_set_cursor(0, { 1, 0 })
  assert(vim.fn.search(pattern, "c") > 0, pattern)
end

local function group(pattern)
  go_to(pattern)
  return vim.fn.synIDattr(vim.fn.synID(vim.fn.line("."), vim.fn.col("."), true), "name")
end

local function go_to_warning()
  local warning = assert(warnings()[1])
  vim.api.nvim_win_set_cursor(0, { warning.lnum + 1, warning.col })
end

local function pick_action(title)
  local picked
  vim.ui.select = function(items, options, choose)
    local titles = vim.tbl_map(options.format_item, items)
    picked = vim.iter(ipairs(titles)):find(function(_, offered)
      return offered:find(title)
    end) or table.concat(titles, "; ")
    choose(items[picked])
  end
  vim.lsp.buf.code_action()
  eventually("the actions", function()
    return picked
  end)
  assert(type(picked) == "number", ("no action %q among: %s"):format(title, picked))
end

local function hover()
  local source = vim.api.nvim_get_current_buf()
  vim.b[source].lsp_floating_preview = nil
  keys("K")
  return text(vim.api.nvim_win_get_buf(eventually("the hover", function()
    return vim.b[source].lsp_floating_preview
  end)))
end

local function in_pane(name)
  eventually(name, function()
    return vim.bo.filetype == "dlsp-" .. name
  end)
end

local tests = {}
local function test(name, body)
  table.insert(tests, { name = name, body = body })
end

test("a .dl file gets its type, highlighting and status", function()
  open({ "transitive partOf  # why", "role ⊑ ∃range.⊤", "expect disjoint A, B", "C' ⊒ D' ⊓ 'a b'" })
  equal({ vim.bo.filetype, vim.bo.commentstring, require("dlsp").status() }, { "dl", "# %s", "dlsp: ready" })
  local places = { "transitive", "why", "role", "⊑", "∃", "range", "expect", "disjoint", "⊒", "a b" }
  equal(
    vim.tbl_map(group, places),
    { "dlKeyword", "dlComment", "", "dlRelation", "dlConstructor", "", "dlTest", "dlKeyword", "dlRelation", "dlLabel" }
  )
end)

test("typing an axiom shows the warning, and its fix takes it away", function()
  open_with_clash()
  equal({ #warnings(), warnings()[1].code }, { 1, "unsatisfiable" })
  go_to_warning()
  equal(vim.fn.expand("<cword>"), "Penguin")
  pick_action("^Comment out")
  shows(0, "# ")
  settle()
  equal(warnings(), {})
end)

test("an edit ends the state ready before the server has answered", function()
  open(ZOO)
  vim.api.nvim_buf_set_lines(0, -1, -1, false, { "Emu ⊑ Bird" })
  equal(require("dlsp").status(), "dlsp: reasoning")
  settle()
end)

test("a hover gives the classification", function()
  open(ZOO)
  go_to("Bird")
  local shown = hover()
  assert(shown:find("Flier") and shown:find("inferred") and shown:find("Penguin"), shown)
end)

test("a question is answered beside its line", function()
  open(vim.list_extend({ "ask Penguin ⊑ Flier" }, ZOO))
  local hint = eventually("the hint", function()
    return vim.lsp.inlay_hint.get({ bufnr = 0 })[1]
  end).inlay_hint
  assert(hint.position.line == 0 and hint.label:find("yes"), vim.inspect(hint))
end)

test("an explanation opens in a split and fills the quickfix list", function()
  local source = open_with_clash()
  go_to_warning()
  pick_action("^Explain why")
  in_pane("view")
  local cited = {}
  for _, item in ipairs(vim.fn.getqflist()) do
    cited[item.lnum] = item.bufnr == source
  end
  assert(cited[2] and cited[3] and cited[4] and cited[6] and not cited[1], vim.inspect(cited))
  local function underlines()
    return #vim.api.nvim_buf_get_extmarks(source, vim.api.nvim_create_namespace("dlsp.underlines"), 0, -1, {})
  end
  assert(underlines() > 0)
  go_to("Flier ≡")
  keys("<CR>")
  equal({ vim.api.nvim_get_current_buf(), vim.fn.line(".") }, { source, 2 })
  vim.cmd("silent only")
  equal(underlines(), 0)
end)

test("each view has a command", function()
  local source = open(ZOO)
  for command, wanted in pairs({
    ["DlspExplain Penguin ⊑ Flier"] = "Bird ⊑ ∃moves.Flying",
    ["DlspProof Penguin ⊑ Flier"] = "Bird ⊑ ∃moves.Flying",
    ["DlspModel Bird ⊑ Penguin"] = "not in Penguin",
    ["DlspTableau Penguin ⊑ Animal"] = "¬Animal",
    ["DlspNeighbourhood"] = "Flier (inferred)",
  }) do
    vim.cmd(command)
    in_pane("view")
    shows(0, wanted)
    keys("q")
    equal(vim.api.nvim_get_current_buf(), source)
  end
end)

test("a counter-model marks what breaks the question, and leads to the whole model", function()
  open(ZOO)
  vim.cmd("DlspModel Bird ⊑ ∀eats.Seed")
  in_pane("view")
  shows(0, "← breaks it")
  equal(vim.fn.search("moves", "nw"), 0)
  keys("<CR>")
  shows(0, "moves →")
  keys("q")
end)

test("the hierarchy unfolds, jumps and follows edits", function()
  local source = open(ZOO)
  vim.cmd("DlspHierarchy")
  local tree = vim.api.nvim_get_current_buf()
  shows(tree, "▸ Animal\n▸ Flier\n  Flying")
  go_to("Flier")
  keys("o")
  shows(tree, "▾ Flier\n  ▸ Bird (inferred)")
  keys("<CR>")
  equal({ vim.api.nvim_get_current_buf(), vim.fn.line(".") }, { source, 2 })
  keys("GoPenguin ⊑ ¬Flier<Esc>")
  shows(tree, "▾ ⊥\n    Penguin\n▸ Animal\n▾ Flier\n    Bird (inferred)")
  local marks = vim.api.nvim_buf_get_extmarks(tree, -1, { 1, 0 }, { 1, -1 }, { details = true })
  equal(marks[2][4].hl_group, "DlspUnsatisfiable")
end)

local MISTAKES = { ["zoo.ttl"] = ":Penguin owl:disjointWith :Flier .", ["farm.obo"] = "is_a: FARM:0000002" }
for name, mistake in pairs(MISTAKES) do
  test(("a mistake typed into %s is seen and repaired"):format(name), function()
    open(sample(name))
    local before = text()
    equal(warnings(), {})
    keys("Go" .. mistake .. "<Esc>")
    settle()
    equal({ #warnings(), warnings()[1].code, warnings()[1].lnum }, { 1, "unsatisfiable", vim.fn.line("$") - 1 })
    go_to_warning()
    pick_action(name == "zoo.ttl" and "^Remove.*disjoint" or "^Remove.*goat.*plant")
    eventually("the repair", function()
      return vim.trim(text()) == before
    end)
    settle()
    equal(warnings(), {})
  end)
end

test("OWL files get highlighting, and neither formatting nor symbols", function()
  open(sample("zoo.ttl"))
  equal({ vim.bo.filetype, vim.bo.formatexpr, vim.fn.maparg("sqcap", "i", true) }, { "turtle", "", "" })
  equal(vim.lsp.get_clients({ bufnr = 0, method = "textDocument/formatting" }), {})
  local groups = vim.tbl_map(group, { "Birds", "@prefix", "zoo#>", "rdfs:sub" })
  equal(groups, { "dlspComment", "dlspKeyword", "dlspIri", "dlspPrefix" })
  open(sample("farm.obo"))
  equal(vim.tbl_map(group, { "Term", "is_a", "nanny" }), { "dlspStanza", "dlspKeyword", "dlspString" })
  open({ "Prefix(:=<urn:a#>)", "Ontology(Declaration(Class(:A)))" }, "owl")
  equal({ vim.bo.filetype, group("Declaration") }, { "ofn", "dlspKeyword" })
  open({ "Prefix: : <urn:a#>", "Class: A SubClassOf: not B", "Class: B" }, "omn")
  equal(vim.tbl_map(group, { "SubClassOf", "not" }), { "dlspKeyword", "dlspConstructor" })
  open({ '<?xml version="1.0"?>', '<Ontology xmlns="http://www.w3.org/2002/07/owl#"/>' }, "owx")
  equal({ vim.bo.filetype, vim.bo.syntax }, { "xml", "xml" })
  open(ZOO)
  equal(#vim.lsp.get_clients({ bufnr = 0, method = "textDocument/formatting" }), 1)
end)

test("other RDF and XML, another plugin's file type, and a format that is off are left alone", function()
  local function is_taken()
    return vim.fn.exists(":DlspHierarchy") == 2
  end
  edit({ "@prefix : <urn:a#> .", ":a :knows :b ." }, "ttl")
  equal(is_taken(), false)
  edit({ '<?xml version="1.0"?>', "<project><name>owl:Class</name></project>" }, "xml")
  equal(is_taken(), false)

  vim.filetype.add({ pattern = { [".*%.theirs%.obo"] = "yaml" } })
  local source = open(sample("farm.obo"), "theirs.obo")
  equal({ vim.bo.filetype, vim.bo.syntax }, { "yaml", "yaml" })
  require("dlsp").setup({ settings = { formats = { obo = false } } })
  equal(require("dlsp").status(source), "")
  edit(sample("farm.obo"))
  equal(is_taken(), false)
  require("dlsp").setup()
  settle()
end)

test("the tree hides deprecated terms, finds and reveals a term, and shows roles and what is stated", function()
  local source = open(sample("farm.obo"))
  vim.cmd("DlspHierarchy")
  shows(0, "▸ animal\n  plant\n  1 deprecated")
  keys("d")
  shows(0, "beast of burden (deprecated)")
  keys("t")
  shows(0, "eats")
  local function lands_on(line)
    eventually(line, function()
      return vim.bo.filetype == "dlsp-hierarchy" and vim.fn.getline(".") == line
    end)
  end
  vim.fn.win_gotoid(vim.fn.bufwinid(source))
  vim.cmd("DlspFind nanny")
  lands_on("    goat")

  open(sample("zoo.ttl"))
  go_to(":Penguin")
  vim.cmd("DlspReveal")
  lands_on("      Penguin")
  shows(0, "▸ Flier")
  keys("s")
  shows(0, "  Flier")
end)

test("a new subclass is written with its label, its definition and the next id", function()
  open(sample("farm.obo"))
  go_to("name: goat")
  vim.ui.input = function(_, answer)
    answer("A young goat.")
  end
  vim.cmd("DlspNewSubclass kid")
  shows(0, '[Term]\nid: FARM:0000005\nname: kid\ndef: "A young goat." []\nis_a: FARM:0000004 ! goat')
  eventually("the cursor on it", function()
    return vim.fn.getline(".") == "id: FARM:0000005"
  end)
end)

-- A script cannot stay in Insert mode, so these tests type into a second Neovim, started as a user would start it.
local function as_user(lines, body)
  local file = vim.fn.tempname() .. ".dl"
  vim.fn.writefile(lines, file)
  local setup = ("set runtimepath+=%s noswapfile"):format(vim.fn.fnameescape(plugin))
  local command = { vim.v.progpath, "--clean", "--embed", "--headless", "--cmd", setup, file }
  local child = vim.fn.jobstart(command, { rpc = true })
  local user = {}
  function user.press(typed)
    vim.rpcrequest(child, "nvim_input", typed)
  end
  function user.type(typed)
    for _, key in ipairs(vim.fn.split(typed, [[\zs]])) do
      vim.wait(key == "\n" and 200 or key == " " and 40 or 10)
      user.press(({ ["<"] = "<lt>", ["\n"] = "<CR>" })[key] or key)
    end
  end
  function user.get(expression)
    return vim.rpcrequest(child, "nvim_exec_lua", "return " .. expression, {})
  end
  function user.sees(expression)
    eventually(expression, function()
      return not vim.rpcrequest(child, "nvim_get_mode").blocking and user.get(expression) == true
    end)
  end
  function user.settle()
    user.sees([[require("dlsp").status() == "dlsp: ready"]])
  end
  local ok, problem = xpcall(function()
    user.settle()
    body(user)
  end, debug.traceback)
  vim.fn.jobstop(child)
  assert(ok, problem)
end

test("an ontology typed key by key comes out as typed, with symbols for their LaTeX names", function()
  local typed = vim.fn.readfile(plugin .. "/../test/typed.dl")
  as_user({}, function(user)
    user.type("i" .. table.concat(typed, "\n"))
    user.type("\nSon \\sqsubseteq Man \\sqcap \\neg(Woman) \\sqcap \\top\n# \\top stays")
    user.press("<Esc>")
    user.sees([[vim.fn.mode() == "n"]])
    user.settle()
    equal(user.get("vim.fn.getline(1, '$')"), vim.list_extend(typed, { "Son ⊑ Man ⊓ ¬(Woman) ⊓ ⊤", "# \\top stays" }))
    equal(user.get("vim.diagnostic.get(0, { severity = { min = vim.diagnostic.severity.WARN } })"), {})
  end)
end)

test("a mistake at the end of a long file is seen and repaired on its line", function()
  local lines = { "Bird ⊑ Animal ⊓ Flier", "Penguin ⊑ Bird" }
  for n = 1, 12000 do
    vim.list_extend(lines, { ('concept K_%d @label "kind %d"'):format(n, n), ("K_%d ⊑ ∃partOf.Animal"):format(n) })
  end
  as_user(lines, function(user)
    user.type("GoPenguin <= not Flier")
    user.press("<Esc>")
    user.sees([[#vim.diagnostic.get(0, { lnum = vim.fn.line("$") - 1, severity = "WARN" }) == 1]])
    user.sees([[vim.inspect(vim.lsp.inlay_hint.get({ bufnr = 0 })):find("kind 12000") ~= nil]])
    user.settle()
    user.get([[rawset(vim.ui, "select", function(items, options, choose)
      _G.menu, _G.choose = vim.tbl_map(options.format_item, items), function(n) choose(items[n]) end
    end) and nil]])
    user.press("gra")
    user.sees("_G.menu ~= nil")
    local menu = user.get("menu")
    for _, title in ipairs(menu) do
      if title:find("^Explain why") then
        break
      end
      assert(title:find("^Comment out") or title:find("^Drop") or title:find("^Weaken"), vim.inspect(menu))
    end
    local drop = vim.iter(ipairs(menu)):find(function(_, title)
      return title:find("^Drop `Flier`")
    end)
    user.get(("choose(%d)"):format(drop))
    user.sees("#vim.api.nvim_list_wins() == 2")
    local shown = user.get("vim.fn.getbufline(vim.fn.winbufnr(vim.b.lsp_floating_preview), 2, '$')")
    equal(shown, { "- Bird ⊑ Animal ⊓ Flier", "+ Bird ⊑ Animal" })
    user.sees([[#vim.diagnostic.get(0, { severity = "WARN" }) == 0]])
    equal(user.get("vim.fn.getline('.')"), "Penguin <= not Flier")
    user.press(":cc<CR>")
    user.sees([[vim.fn.line(".") == 1 and #vim.api.nvim_list_wins() == 1]])
  end)
end)

test("completion gives names, whole labels and symbols", function()
  local labels = { 'concept L_1 @label "saline lake"', 'concept L_2 @label "saline lagoon bed"' }
  as_user(vim.list_extend(labels, ZOO), function(user)
    user.get("vim.cmd('set completeopt=menuone')")
    local function complete(typed, keys_that_complete, wanted)
      user.press("Go" .. typed .. keys_that_complete)
      user.sees("vim.fn.pumvisible() == 1")
      user.press("<C-Y><Esc>")
      user.sees(("vim.fn.mode() == 'n' and vim.fn.getline('$') == %q"):format(wanted))
    end
    complete("Emu ⊑ Peng", "<C-X><C-O>", "Emu ⊑ Penguin")
    complete("Emu \\sqsubsete", "<C-X><C-O>", "Emu ⊑")
    complete("Emu ⊑ 'saline la", "<C-X><C-O>", "Emu ⊑ 'saline lake'")
    complete("Emu ⊑ 'saline lag'<Left>", "<C-X><C-O>", "Emu ⊑ 'saline lagoon bed'")
    user.get("vim.lsp.completion.enable(true, vim.lsp.get_clients()[1].id, 0)")
    complete("Emu ⊑ 'saline lak", "<Cmd>lua vim.lsp.completion.get()<CR>", "Emu ⊑ 'saline lake'")
  end)
end)

test("rename changes every use", function()
  open(ZOO)
  go_to("Flying")
  vim.lsp.buf.rename("Flight")
  shows(0, (table.concat(ZOO, "\n"):gsub("Flying", "Flight")))
end)

test("a repair makes the ontology coherent", function()
  open({ "Bird ⊑ Animal ⊓ Flier", "Penguin ⊑ Bird", "Penguin ⊑ ¬Flier", "expect Penguin ⊑ Animal" })
  go_to_warning()
  pick_action("^Drop")
  shows(0, "Bird ⊑ Animal\n")
  settle()
  equal(warnings(), {})
end)

test("a failed expectation is mended by its first quick fix", function()
  open({ "Veggie ≡ ∀topping.¬Meat", "disjoint Meat, Leek", "Tart ⊑ ∃topping.Leek", "expect Tart ⊑ Veggie" })
  equal(warnings()[1].code, "expect-failed")
  go_to_warning()
  pick_action(".")
  shows(0, "Tart ⊑ ∃topping.Leek\nTart ⊑ ∀topping.Leek\n")
  settle()
  equal(warnings(), {})
end)

test("settings apply without a restart", function()
  open({ "concept Bird", '  @label "bird"@en', '  @label "Vogel"@de' })
  vim.cmd("DlspHierarchy")
  shows(0, "bird")
  require("dlsp").setup({ settings = { language = "de" } })
  shows(0, "Vogel")
  require("dlsp").setup()
  shows(0, "bird")
end)

test("the health check finds the server, or says what to do", function()
  open(ZOO)
  vim.cmd("silent checkhealth dlsp")
  shows(0, "OK dlsp ")
  assert(not text():find("ERROR"), text())
  require("dlsp").setup({ cmd = { "no-such-dlsp" } })
  vim.cmd("silent checkhealth dlsp")
  require("dlsp").setup()
  shows(0, "cargo install")
end)

test("the help opens, and a rule for Soufflé wins", function()
  vim.cmd("silent help dlsp-souffle")
  equal(vim.fn.expand("%:t"), "dlsp.txt")
  vim.filetype.add({ pattern = { [".*/datalog/.*%.dl"] = "souffle" } })
  equal(vim.filetype.match({ filename = "/src/datalog/graph.dl" }), "souffle")
  equal(vim.filetype.match({ filename = "/src/zoo.dl" }), "dl")
end)

local failed = 0
for _, case in ipairs(tests) do
  local ok, problem = xpcall(case.body, debug.traceback)
  io.stdout:write(ok and "ok   " or "FAIL ", case.name, ok and "" or "\n" .. problem, "\n")
  failed = failed + (ok and 0 or 1)
end
io.stdout:write(("nvim: %d passed, %d failed\n"):format(#tests - failed, failed))
vim.cmd(failed == 0 and "qall!" or "cquit 1")
