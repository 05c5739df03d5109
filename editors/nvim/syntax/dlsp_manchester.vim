" Highlights OWL Manchester syntax where nothing else does.

if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,-,192-255
syntax match dlspNumber /\<-\?\d\+\%(\.\d\+\)\?\>/
syntax match dlspName /\%(\<\k\+\)\?:\%(\k\|\\.\)*/ contains=dlspPrefix
syntax match dlspPrefix /\k*:/ contained
syntax match dlspIri /<=\@![^<> ]*>/
syntax match dlspTag /["']\@1<=@\a[[:alnum:]-]*\|\^\^/
syntax match dlspComment /#.*/ contains=@Spell
syntax region dlspString start=/"/ skip=/\\./ end=/"/ contains=@Spell
syntax match dlspKeyword /\<\u\a*:\ze\%(\s\|$\)/
syntax match dlspConstructor /\<\%(and\|or\|not\|that\|some\|only\|value\|min\|max\|exactly\|inverse\|Self\)\>:\@!/
syntax sync match dlspSync grouphere NONE /^\%(Class\|\a\+Property\|Individual\|Datatype\): /
syntax sync maxlines=300

highlight default link dlspComment Comment
highlight default link dlspConstructor Special
highlight default link dlspIri String
highlight default link dlspKeyword Keyword
highlight default link dlspNumber Number
highlight default link dlspPrefix Include
highlight default link dlspString String
highlight default link dlspTag Special

let b:current_syntax = 'dlsp_manchester'
