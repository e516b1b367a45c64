; The menu's reference pages.

INCLUDE "include/ui.inc"

SECTION "Reference pages", ROM0
; Menu items.
; @return f: Carry clear
ShowKeys::
	ld de, KeysPage
	jr ShowPage

ShowAsciiTable::
	ld de, AsciiPage
ShowPage:
	call DrawPage
	call AskOnPage
	and a
	ret

KeysPage:
	row "╭ᗢKEYS─────────────╮"
	row "▏         ↑ ↓ ← →  ▕"
	row "▏     ✚   + - < >  ▕"
	row "▏    Ⓐ✚   . , [ ]  ▕"
	row "▏                  ▕"
	row "▏   ⟦S⟧✚ Move cursor▕"
	row "▏     Ⓑ Delete     ▕"
	row "▏    ⒶⒷ Space      ▕"
	row "▏   ⟦S⟧Ⓑ Undo       ▕"
	row "▏   ⟦S⟧Ⓐ Menu       ▕"
	row "▏   ⟦START⟧ Run or stop▕"
	row "▏ ⟦S⟧⟦START⟧ Clear all  ▕"
	row "╰──────────────────╯"
	row " Hold the first of  "
	row " two buttons, then  "
	row " press the second.  "
	row "                    "
	row "             Ⓑ BACK "

AsciiPage:
	row "─ᗢASCII─────────────"
	row "   +0 1 2 3 4 5 6 7 "
	FOR FIRST, $20, $80, 8
		db "{3d:FIRST}▏"
		FOR CODE, FIRST, FIRST + 8
			db CODE, ' '
		ENDR
	ENDR
	row "────────────────────"
	row " 8 Back   9 Tab     "
	row "10 Line  12 Clear   "
	row "13 Return    Ⓑ BACK "
	assert @ - AsciiPage == SCREEN_BYTES
