-- The inferred hierarchy as a tree in a side window, which follows the edits.

local client = require("dlsp.client")
local pane = require("dlsp.pane")

local M = {}

---@class dlsp.Concept
---@field iri string
---@field label string
---@field equivalents string[]
---@field unsatisfiable boolean
---@field inferred boolean
---@field children integer
---@field location? lsp.Location

---@class dlsp.Tree
---@field source integer The ontology's buffer.
---@field pane dlsp.Pane
---@field unfolded table<string, boolean> By IRI.
---@field levels table<string, { concepts: dlsp.Concept[], note?: string }> By the parent's IRI.
---@field rows table<integer, dlsp.Concept> By line number.
---@field loads integer Counts the loads, so that only the latest is drawn.
local Tree = {}
Tree.__index = Tree

local PAUSE_MS = 200
local ROOT = ""
local NOTHING = "http://www.w3.org/2002/07/owl#Nothing"

function Tree:draw()
  local note = self.levels[ROOT].note
  local lines = note and { { { text = note, group = "DlspStrong" } } } or {}
  self.rows = {}
  ---@param parent string
  ---@param depth integer
  local function add_children(parent, depth)
    for _, concept in ipairs(self.levels[parent].concepts) do
      local is_open = concept.children > 0 and self.unfolded[concept.iri] and self.levels[concept.iri]
      local marker = is_open and "▾ " or concept.children > 0 and "▸ " or "  "
      local names = table.concat(vim.list_extend({ concept.label }, concept.equivalents), " ≡ ")
      table.insert(lines, {
        { text = ("  "):rep(depth) .. marker, group = "DlspNote" },
        { text = names, group = concept.unsatisfiable and "DlspUnsatisfiable" or nil, location = concept.location },
        { text = concept.inferred and " (inferred)" or "", group = "DlspNote" },
      })
      self.rows[#lines] = concept
      if is_open then
        add_children(concept.iri, depth + 1)
      end
    end
  end
  add_children(ROOT, 0)
  self.pane:write(lines)
end

---Fetches the levels that are in sight, and draws them all at once.
function Tree:load()
  self.loads = self.loads + 1
  local load, levels, asked, waiting = self.loads, {}, {}, 0
  local document = { uri = vim.uri_from_bufnr(self.source) }
  ---@param parent string
  local function fetch(parent)
    asked[parent], waiting = true, waiting + 1
    local params = { textDocument = document, parent = parent ~= ROOT and parent or nil }
    client.request(self.source, "dlsp/hierarchy", params, function(level)
      if load ~= self.loads or not vim.api.nvim_buf_is_valid(self.pane.buffer) then
        return
      end
      levels[parent], waiting = level, waiting - 1
      for _, concept in ipairs(level.concepts) do
        if concept.children > 0 and self.unfolded[concept.iri] and not asked[concept.iri] then
          fetch(concept.iri)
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

function Tree:toggle()
  local concept = self.rows[vim.fn.line(".")]
  if concept and concept.children > 0 and vim.api.nvim_buf_is_valid(self.source) then
    self.unfolded[concept.iri] = not self.unfolded[concept.iri]
    self:load()
  end
end

---Shows the hierarchy of the current buffer.
function M.open()
  local source = vim.api.nvim_get_current_buf()
  local side = pane.open("hierarchy", { split = "left", win = -1, width = 38 }, client.encoding(source))
  vim.cmd("setlocal nowrap winfixwidth")
  local fields = { source = source, pane = side, unfolded = { [NOTHING] = true }, levels = {}, rows = {}, loads = 0 }
  local tree = setmetatable(fields, Tree)
  vim.keymap.set("n", "o", function()
    tree:toggle()
  end, { buffer = side.buffer, desc = "Fold or unfold" })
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
  tree:load()
end

return M
