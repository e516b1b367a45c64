; Where everything is in SRAM, and what the rest of the cartridge knows of it.
; See docs/design/save-format.md. In memory a slot is always named by its address.

INCLUDE "include/save.inc"

EXPORT SAVE_VERSION, SETTING_ONCE, SETTING_TEXT, SETTING_OVERWRITE, JOURNAL_IDLE
EXPORT SETTING_40_COLUMNS, SETTING_80_COLUMNS, SETTING_PAGING
EXPORT SAVE_OURS, SAVE_ORIGINAL, SAVE_NOISE

SECTION "Save header", SRAM[$A000], BANK[0]
sSignature:: ds 8
sVersion:: db
sSettings:: db
sCursor:: dw ; Slots before the cursor.

sJournal:: db ; JOURNAL_*. The rest means nothing while this is idle.
sJournalSettings:: db
sJournalCursor:: dw
sJournalSum:: db
sJournalValue:: db ; The symbol to fill the hole with, or a sample's number.
sJournalTarget:: dw
; The hole's address. Even and odd pages each have a low byte of their own, so
; that one write moves the hole to another page.
sJournalHolePage:: db
sJournalHoleLow:: ds 2

SECTION "Save slots", SRAM[$A200], BANK[0]
sSlots:: ds PROGRAM_SLOTS
.end::
sSlotsGuard:: dw ; Always 0: it ends a full program.

SECTION "Program state", WRAM0
wSettings:: db
wCursor:: dw ; From sSlots to sSlots.end.
wProgramEnd:: dw ; Just past the last operator.
wProgramSum:: db ; Of all slots, modulo 256.

SECTION "Symbols", ROM0, ALIGN[8]
DEF OPERATORS EQUS "+-<>.,[]"

; For each byte: 0 for a space, 1-8 for an operator, or SYMBOL_INVALID.
SymbolCodes::
	FOR BYTE, 256
		DEF CODE = BYTE == 0 || BYTE == ' '
		FOR INDEX, STRLEN(#OPERATORS)
			DEF CODE += (BYTE == STRBYTE(#OPERATORS, INDEX)) * (INDEX + 2)
		ENDR
		assert SYMBOL_INVALID == LOW(-1)
		db CODE - 1
	ENDR

; The reverse.
CodeSymbols::
	db 0, #OPERATORS

SECTION "Measuring the program", ROM0
DEF BLOCK_SLOTS EQU 32
	assert PROGRAM_SLOTS % BLOCK_SLOTS == 0 && LOW(sSlots) == 0

; Works out wProgramSum. Needs SRAM open and wProgramEnd right.
; @clobbers af, b, de, hl
SumProgram::
	ld_pair de, wProgramEnd
	ld hl, sSlots
	ld b, 0
.nextBlock
	ld a, b
	REPT BLOCK_SLOTS
		add [hl]
		inc hl
	ENDR
	ld b, a
	cp_pair hl, de
	jr c, .nextBlock
	ld a, b
	ld [wProgramSum], a
	ret

; Works out wProgramEnd. Needs SRAM open.
; @clobbers af, hl
FindProgramEnd::
	ld hl, sSlots.end
	fallthrough TrimProgram

; The same, more quickly.
; @param hl: A slot from which on all are spaces
; @clobbers af, hl
TrimProgram::
	dec hl
	ld a, h
	cp HIGH(sSlots)
	jr c, .found
	ld a, l
	or BLOCK_SLOTS - 1
	ld l, a
	xor a
	REPT BLOCK_SLOTS - 1
		or [hl]
		dec l
	ENDR
	or [hl]
	jr z, TrimProgram
	ld a, l
	or BLOCK_SLOTS - 1
	ld l, a
.skipSpace
	ld a, [hld]
	and a
	jr z, .skipSpace
	inc hl
.found
	inc hl
	st_pair wProgramEnd, hl
	ret

SECTION "IsCursorPlace", ROM0
; @param  hl: An address
; @return f:  Carry set if it is from sSlots to sSlots.end
; @clobbers a
IsCursorPlace::
	ld a, h
	cp HIGH(sSlots)
	ccf
	ret nc
	cp_pair hl, sSlots.end + 1
	ret
