" Highlights the OBO format where nothing else does.

if exists('b:current_syntax')
  finish
endif

syntax match dlspStanza /^\[\w\+\]/
syntax match dlspKeyword /^[[:alnum:]_-]\+:/
syntax keyword dlspTag EXACT BROAD NARROW RELATED
syntax region dlspString start=/"/ skip=/\\./ end=/"\|$/ contains=@Spell
syntax match dlspComment /\\\@1<!!.*/
syntax sync maxlines=1

highlight default link dlspComment Comment
highlight default link dlspKeyword Keyword
highlight default link dlspStanza Title
highlight default link dlspString String
highlight default link dlspTag Special

let b:current_syntax = 'dlsp_obo'
