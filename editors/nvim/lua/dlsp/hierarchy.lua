-- The terms as a tree in a side window, which follows the edits.

local client = require("dlsp.client")
local pane = require("dlsp.pane")
local terms = require("dlsp.terms")

local M = {}

---@alias dlsp.Kind "concept"|"role"|"attribute"|"individual"

---@class dlsp.Concept
---@field iri string
---@field label string
---@field equivalents string[]
---@field unsatisfiable boolean
---@field inferred boolean
---@field deprecated? boolean
---@field children integer
---@field location? lsp.Location

---A term appears under each of its parents, and a stated cycle has no end. So a row goes by its path: the IRIs that
---lead to it, each after a space.
---@class dlsp.Tree
---@field source integer The ontology's buffer.
---@field pane dlsp.Pane
---@field options { termKind: dlsp.Kind, stated: boolean, hideDeprecated: boolean }
---@field unfolded table<string, boolean> By path.
---@field levels table<string, { concepts: dlsp.Concept[], note?: string, hidden?: integer }> By the parent's path.
---@field rows table<integer, { concept: dlsp.Concept, path: string, depth: integer }> By line number.
---@field wanted? string The path to put the cursor on when it is next drawn.
---@field loads integer Counts the loads, so that only the latest is drawn.
local Tree = {}
Tree.__index = Tree

---@type dlsp.Tree?
local shown

local PAUSE_MS = 200
local ROOT = ""
local NOTHING = " http://www.w3.org/2002/07/owl#Nothing"
local NEXT_KIND = { concept = "role", role = "attribute", attribute = "individual", individual = "concept" }

---The arguments of :DlspHierarchy.
M.WORDS = {
  concepts = { termKind = "concept" },
  roles = { termKind = "role" },
  attributes = { termKind = "attribute" },
  individuals = { termKind = "individual" },
  stated = { stated = true },
  deprecated = { hideDeprecated = false },
}

function Tree:draw()
  local top = self.levels[ROOT]
  local lines = top.note and { { { text = top.note, group = "DlspStrong" } } } or {}
  local wanted_line
  self.rows = {}
  ---@param parent string
  ---@param depth integer
  local function add_children(parent, depth)
    for _, concept in ipairs(self.levels[parent].concepts) do
      local path = parent .. " " .. concept.iri
      local is_open = concept.children > 0 and self.unfolded[path] and self.levels[path]
      local marker = is_open and "▾ " or concept.children > 0 and "▸ " or "  "
      local names = table.concat(vim.list_extend({ concept.label }, concept.equivalents), " ≡ ")
      local remarks = (concept.inferred and " (inferred)" or "") .. (concept.deprecated and " (deprecated)" or "")
      table.insert(lines, {
        { text = ("  "):rep(depth) .. marker, group = "DlspNote" },
        { text = names, group = concept.unsatisfiable and "DlspUnsatisfiable" or nil, location = concept.location },
        { text = remarks, group = "DlspNote" },
      })
      self.rows[#lines] = { concept = concept, path = path, depth = depth }
      wanted_line = path == self.wanted and #lines or wanted_line
      if is_open then
        add_children(path, depth + 1)
      end
    end
  end
  add_children(ROOT, 0)
  if top.hidden then
    table.insert(lines, { { text = ("  %d deprecated (d shows them)"):format(top.hidden), group = "DlspNote" } })
  end
  self.pane:write(lines)
  self.wanted = nil
  for _, window in ipairs(vim.fn.win_findbuf(self.pane.buffer)) do
    local title = ("%s %ss"):format(self.options.stated and "Stated" or "Inferred", self.options.termKind)
    vim.api.nvim_set_option_value("winbar", title .. "%=g? help", { win = window, scope = "local" })
    if wanted_line then
      vim.api.nvim_win_set_cursor(window, { wanted_line, 2 * self.rows[wanted_line].depth })
    end
  end
end

---Fetches the levels that are in sight, and draws them all at once.
function Tree:load()
  self.loads = self.loads + 1
  local load, levels, waiting = self.loads, {}, 0
  local document = { uri = vim.uri_from_bufnr(self.source) }
  ---@param path string
  ---@param parent? string
  local function fetch(path, parent)
    waiting = waiting + 1
    local params = vim.tbl_extend("error", self.options, { textDocument = document, parent = parent })
    client.request(self.source, "dlsp/hierarchy", params, function(level)
      if load ~= self.loads or not vim.api.nvim_buf_is_valid(self.pane.buffer) then
        return
      end
      levels[path], waiting = level, waiting - 1
      for _, concept in ipairs(level.concepts) do
        if concept.children > 0 and self.unfolded[path .. " " .. concept.iri] then
          fetch(path .. " " .. concept.iri, concept.iri)
        end
      end
      if waiting == 0 then
        self.levels = levels
        self:draw()
      end
    end)
  end
  fetch(ROOT)
end

---A level can hold thousands of concepts, so the tree is not drawn again for each keystroke.
function Tree:load_after_pause()
  self.loads = self.loads + 1
  local load = self.loads
  vim.defer_fn(function()
    if load == self.loads and vim.api.nvim_buf_is_loaded(self.source) then
      self:load()
    end
  end, PAUSE_MS)
end

function Tree:map_keys()
  local options = self.options
  ---@param key string
  ---@param description string
  ---@param act fun(row?: { concept: dlsp.Concept, path: string, depth: integer })
  local function map(key, description, act)
    vim.keymap.set("n", key, function()
      if vim.api.nvim_buf_is_valid(self.source) then
        act(self.rows[vim.fn.line(".")])
      end
    end, { buffer = self.pane.buffer, desc = description, nowait = true })
  end
  map("o", "Fold or unfold", function(row)
    if row and row.concept.children > 0 then
      self.unfolded[row.path] = not self.unfolded[row.path]
      self:load()
    end
  end)
  map("t", "Concepts, roles, attributes or individuals", function()
    options.termKind = NEXT_KIND[options.termKind]
    self:load()
  end)
  map("s", "Stated or inferred", function()
    options.stated = not options.stated
    self:load()
  end)
  map("d", "Show or hide deprecated terms", function()
    options.hideDeprecated = not options.hideDeprecated
    self:load()
  end)
  map("f", "Find a term", function()
    M.find(self.source)
  end)
  map("a", "New subclass", function(row)
    return row and terms.new_subclass(self.source, row.concept)
  end)
  map("g?", "Help", function()
    vim.cmd.help("dlsp-keys")
  end)
end

---Enters the side window, with a tree that is not loaded yet.
---@param source integer
---@return dlsp.Tree
local function create(source)
  local side = pane.open("hierarchy", { split = "left", win = -1, width = 38 }, client.encoding(source))
  vim.cmd("setlocal nowrap winfixwidth")
  if shown then
    shown.loads = shown.loads + 1
  end
  local fields = { source = source, pane = side, unfolded = { [NOTHING] = true }, levels = {}, rows = {}, loads = 0 }
  local tree = setmetatable(fields, Tree)
  tree.options = { termKind = "concept", stated = false, hideDeprecated = true }
  tree:map_keys()
  vim.api.nvim_create_autocmd("User", {
    group = vim.api.nvim_create_augroup("dlsp.hierarchy", { clear = true }),
    pattern = "DlspStatus",
    callback = function(event)
      if not vim.api.nvim_buf_is_valid(side.buffer) then
        return true
      end
      if event.data.buffer == source and client.state(source) ~= "reasoning" then
        tree:load_after_pause()
      end
    end,
  })
  shown = tree
  return tree
end

---Shows a tree of the current buffer.
---@param words? string Some of `M.WORDS`.
function M.open(words)
  local options = {}
  for word in (words or ""):gmatch("%S+") do
    if not M.WORDS[word] then
      return vim.notify(("There is no tree of %q. See :help :DlspHierarchy"):format(word), vim.log.levels.WARN)
    end
    options = vim.tbl_extend("force", options, M.WORDS[word])
  end
  local tree = create(vim.api.nvim_get_current_buf())
  for key, value in pairs(options) do
    tree.options[key] = value
  end
  tree:load()
end

---Puts the cursor on a term, in the tree that has it.
---@param source integer
---@param term table The `iri` or the `position` for `dlsp/path`.
local function reveal(source, term)
  local tree = shown and shown.source == source and vim.fn.bufwinid(shown.pane.buffer) ~= -1 and shown or nil
  local document = { textDocument = { uri = vim.uri_from_bufnr(source) } }
  local params = vim.tbl_extend("force", tree and tree.options or { hideDeprecated = true }, document, term)
  client.request(source, "dlsp/path", params, function(found)
    if not found then
      return vim.notify("The tree has no such term.")
    end
    tree = tree or create(source)
    vim.fn.win_gotoid(vim.fn.bufwinid(tree.pane.buffer))
    tree.options.termKind = found.kind
    tree.options.hideDeprecated = tree.options.hideDeprecated and not found.hidden
    tree.wanted = ROOT
    for _, iri in ipairs(found.path) do
      tree.unfolded[tree.wanted] = true
      tree.wanted = tree.wanted .. " " .. iri
    end
    tree:load()
  end)
end

function M.reveal_cursor()
  local source = vim.api.nvim_get_current_buf()
  reveal(source, vim.lsp.util.make_position_params(0, client.encoding(source)))
end

---@param source integer
---@param query? string
function M.find(source, query)
  terms.pick(source, query, function(term)
    reveal(source, { iri = term.iri, termKind = term.kind })
  end)
end

return M
