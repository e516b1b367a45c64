; The sample programs, turned from the files in assets/samples/ into slots.

INCLUDE "include/ui.inc"

; The slots of a .bfx file: operators, spaces and repeat counts such as +(10).
MACRO slots_of
	REDEF TEXT EQUS STRRPL(STRRPL(READFILE(\1), "\r", ""), "\n", "")
	DEF LEFT_PAREN = STRFIND(#TEXT, "(")
	REPT STRLEN(#TEXT)
		IF LEFT_PAREN < 0
			BREAK
		ENDC
		DEF RIGHT_PAREN = STRFIND(#TEXT, ")")
		REDEF COUNT EQUS STRSLICE(#TEXT, LEFT_PAREN + 1, RIGHT_PAREN)
		db STRSLICE(#TEXT, 0, LEFT_PAREN - 1)
		ds {COUNT}, STRBYTE(#TEXT, LEFT_PAREN - 1)
		REDEF TEXT EQUS STRSLICE("{#s:TEXT} ", RIGHT_PAREN + 1, STRLEN(#TEXT))
		DEF LEFT_PAREN = STRFIND(#TEXT, "(")
	ENDR
	db #TEXT
ENDM

DEF SAMPLE_COUNT = 0

; \1: The file's name. \2: Its settings. \3: Its name on screen. \4: What it does.
MACRO sample
	DEF SAMPLE_COUNT += 1
	dw SampleSlots{d:SAMPLE_COUNT}, SampleText{d:SAMPLE_COUNT}
	db \2
	PUSHS "Sample \1", ROM0
SampleText{d:SAMPLE_COUNT}:
		db \3, 0, \4, 0
SampleSlots{d:SAMPLE_COUNT}:
		slots_of "samples/\1.bfx"
		db 0, 0
	POPS
ENDM
DEF ENTRY_SIZE EQU 5

SECTION "Sample table", ROM0
SampleTable:
	sample hello, SETTING_ONCE, "HELLO", "A greeting, from\none loop."
	sample characters, SETTING_ONCE, "CHARACTERS", "Prints every glyph\nfrom 32 to 127."
	sample diamond, SETTING_ONCE, "DIAMOND", "Draws with nested\nloops."
	sample counter, 0, "COUNTER", "Adds one on every\npass, as the tape\nis kept."
	sample primes, SETTING_ONCE, "PRIMES", "Finds the primes\nbelow 256 by trial\ndivision."
	sample reverse, SETTING_TEXT, "REVERSE", "Type a line and\nEnter. It comes\nback reversed."
	sample binary, SETTING_TEXT, "BINARY", "Type a character\nto see its eight\nbits."
	sample steer, 0, "STEER", "Left and Right\nsteer a trail down\nthe screen."
	sample ripples, SETTING_ONCE | SETTING_80_COLUMNS, "RIPPLES", "Rings in eight\nshades, drawn in\n80 columns."
	assert @ - SampleTable == SAMPLE_COUNT * ENTRY_SIZE
	assert SAMPLE_COUNT <= 9, "The list has room for no more"
EXPORT SAMPLE_COUNT

; @param  a:  A sample's number, from 1 to SAMPLE_COUNT
; @return de: Its slots, with $20 for a space, ended by two zeros
; @return hl: Its name and then what it does, each ended by 0
; @return c:  The Run and Input settings that it needs, and Columns if it is wide
; @clobbers af, b
FindSample::
	ld hl, SampleTable - ENTRY_SIZE
	ld bc, ENTRY_SIZE
.next
	add hl, bc
	dec a
	jr nz, .next
	ld a, [hli]
	ld e, a
	ld a, [hli]
	ld d, a
	ld a, [hli]
	ld b, [hl]
	inc hl
	ld c, [hl]
	ld h, b
	ld l, a
	ret
