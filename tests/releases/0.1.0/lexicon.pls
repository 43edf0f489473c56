<?xml version="1.0" encoding="UTF-8"?>
<lexicon version="1.0" xmlns="http://www.w3.org/2005/01/pronunciation-lexicon" alphabet="ipa" xml:lang="en-US">
  <lexeme><grapheme>tomato</grapheme><phoneme>təˈmɑtoʊ</phoneme></lexeme>
  <lexeme><grapheme>Zyx</grapheme><phoneme>zɪks</phoneme></lexeme>
</lexicon>
