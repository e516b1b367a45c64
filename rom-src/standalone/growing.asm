; The tape that starts one cell long and grows, in banks of cartridge RAM.
;
; hl is the current cell, d is 0, and b is the low byte of the address at which
; the tape's cells in this bank end. Generated code moves by itself unless l
; would reach b going right, or pass 0 going left.

INCLUDE "include/system.inc"

DEF TAPE_BANKS EQU 4
EXPORT DEF GROWING_CELLS EQU TAPE_BANKS * SRAM_BANK_SIZE

	assert PROGRAM_RAM_BANKS == TAPE_BANKS

SECTION "Growing tape state", HRAM
hTapeBank: db
hLastBank: db
hTapeEnd: dw ; Just past the last cell, in hLastBank.

SECTION "Growing tape", ROM0
; Makes the tape one zero cell.
; @clobbers af
StartGrowingTape::
	xor a
	ld [SRAM_START], a
	ldh [hLastBank], a
	sth_pair hTapeEnd, SRAM_START + 1
	ret

; @return hl, b, d: For cell 0
; @clobbers af
GoToFirstCell::
	ld hl, SRAM_START
	xor a
	ld d, a
	fallthrough MapTapeBank

; @param  a: The bank
; @return b: For that bank
; @clobbers af
MapTapeBank:
	ldh [hTapeBank], a
	ld [rSRAM_BANK], a
	ld b, a
	ldh a, [hLastBank]
	cp b
	ld b, LOW(SRAM_END)
	ret nz
	ldh a, [hTapeEnd]
	ld b, a
	ret

; Moves right a cell at a time.
; @param  e: How far; not 0
; @return e: 0
; @clobbers af, c
MoveRight::
	inc hl
	ld a, l
	cp b
	call z, .mayBeEnd
	dec e
	jr nz, MoveRight
	ret

.mayBeEnd
	ldh a, [hLastBank]
	ld c, a
	ldh a, [hTapeBank]
	cp c
	jr z, .inLastBank
	ld c, a
	ld a, h
	cp HIGH(SRAM_END)
	ret nz
	ld h, HIGH(SRAM_START)
	ld a, c
	inc a
	jr MapTapeBank

.inLastBank
	ldh a, [hTapeEnd + 1]
	cp h
	ret nz
	cp HIGH(SRAM_END)
	jr nz, .append
	ld a, c
	inc a
	cp TAPE_BANKS
	jr z, .full
	ldh [hLastBank], a
	call MapTapeBank
	ld h, HIGH(SRAM_START)
.append
	xor a
	ld [hli], a
	sth_pair hTapeEnd, hl
	ld b, l
	dec hl
	ret

.full
	ld hl, .message
	jp RunError
.message
	db "the tape cannot grow past {d:GROWING_CELLS} cells", 0

; Moves left a cell at a time.
; @param  a: l less the distance, which is not 0
; @return a: The new l
; @clobbers f, e
MoveLeft::
	cpl
	inc a
	add l
	ld e, a
.nextCell
	dec hl
	ld a, h
	cp HIGH(SRAM_START)
	call c, .leaveBank
	dec e
	jr nz, .nextCell
	ld a, l
	ret

.leaveBank
	ld h, HIGH(SRAM_END - 1)
	ldh a, [hTapeBank]
	sub 1
	jp nc, MapTapeBank
	ldh_pair hl, hTapeEnd
	dec hl
	ldh a, [hLastBank]
	jp MapTapeBank

SECTION "ReadOrFail", ROM0
; Reads into the cell. The `call` is followed by its place, as for RunErrorAt.
; @clobbers af, e
ReadOrFail::
	call ConsoleRead
	pop de
	jr c, .atEnd
	ld [hl], a
.skipPlace
	ld a, [de]
	inc de
	and a
	jr nz, .skipPlace
	push de
	ld d, a
	ret
.atEnd
	ld hl, .message
	jp RunErrorAt
.message
	db "`,` reached the end of the input", 0
