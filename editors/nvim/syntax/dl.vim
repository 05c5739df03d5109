" Highlights what needs no knowledge of names. The server's semantic tokens add the rest.

if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,-,192-255

syntax keyword dlConstructor and or not some only min max exactly value inverse Self
syntax keyword dlConstant Thing Nothing true false
syntax match dlConstructor /[⊓⊔∩∪¬∃∀≥≤∘⁻=]\|>=/
syntax match dlConstant /[⊤⊥]/
syntax match dlRelation /[⊑⊆⊒⊇≡≐≝≜≔≠∈]\|<=\|==\|!=\|:=/
syntax match dlRelation /→\|->/
syntax match dlVariable /?\k\+/
syntax match dlNumber /\<-\?\d\+\%(\.\d\+\)\?\>/
syntax match dlPrefix /\<\k\+:\ze[^ =]/
syntax match dlAnnotation /@\%(\k\|:\)*/

" These words are keywords only where they open a statement, and a name or bracket follows.
let s:openers = 'ontology import concept role attribute individual datatype annotation disjoint partition different'
      \ . ' annotate equivalent same inverses rule'
      \ . ' transitive symmetric asymmetric reflexive irreflexive functional inverse-functional domain range key'
let s:operand = '\ze\s\+\%(<=\)\@![^ ⊑⊆⊒⊇≡≐≝≜≔∈⊓⊔∩∪:=]'
execute 'syntax match dlKeyword /\%(^\%(expect\|forbid\|ask\)\?\s*\)\@12<=\<\%(' . join(split(s:openers), '\|') . '\)' . s:operand . '/'
execute 'syntax match dlTest /^\s*\%(expect\|forbid\|ask\)' . s:operand . '/'
syntax match dlKeyword /^\s*\%(prefix\ze\s\+\k*:\|unique\s\+names\>\)/

syntax match dlIri /<=\@![^<> ]*>/
" A quote that touches the end of a name is a prime.
syntax match dlLabel /\%(\%(\k\|['′″‴₀-₉]\)\@3<!\|\%(\<\%(some\|only\|value\|not\|and\|or\|inverse\)\)\@8<=\)'\%([^'\\]\|\\.\|'\ze\a\)*'/
syntax match dlLabel /`[^`]*`/
syntax region dlString start=/"/ skip=/\\./ end=/"\|$/ contains=@Spell
syntax match dlComment /#.*/ contains=@Spell
syntax match dlDocumentation /##.*/ contains=@Spell
syntax sync maxlines=1

highlight default link dlAnnotation PreProc
highlight default link dlComment Comment
highlight default link dlConstant Constant
highlight default link dlConstructor Special
highlight default link dlDocumentation SpecialComment
highlight default link dlIri String
highlight default link dlKeyword Keyword
highlight default link dlLabel Identifier
highlight default link dlNumber Number
highlight default link dlPrefix Include
highlight default link dlRelation Statement
highlight default link dlString String
highlight default link dlTest Statement
highlight default link dlVariable Identifier

let b:current_syntax = 'dl'
