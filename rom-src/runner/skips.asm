; Skipping a loop in constant time, for the interpreter.
;
; The table has a byte for every two slots, which is enough because the second
; bracket of `[[` is never skipped. A loop's byte is filled in when it is first
; skipped: its length, or which of the long skips holds its end.

INCLUDE "runner/interpreter.inc"

DEF FIRST_LONG_SKIP EQU 256 - LONG_SKIPS_MOST
; WRAM is quicker than VRAM, but is only used if it leaves this much for code.
DEF HOT_CODE_PAGES_LEAST EQU 4
DEF B_IN_WRAM EQU 6 ; Of the table's page.

; Points hl at the byte of the loop whose first slot is de.
; @clobbers af
MACRO find_entry
	ldh a, [hSkipBias]
	add d
	scf
	rra
	ld h, a
	ld a, e
	rra
	ld l, a
ENDM

SECTION "Skips", ROM0
; Carries out a `[` on zero. Takes and keeps the interpreter's registers.
SkipLoop::
	find_entry
	bit B_IN_WRAM, h
	jr nz, .read
	wait_vram
.read
	ld a, [hl]
	dec a
	cp FIRST_LONG_SKIP - 1
	jr nc, .notShort
	adc e
	ld e, a
	jp nc, NextSlot
	inc d
	jp NextSlot

.notShort
	sub FIRST_LONG_SKIP - 1
	cp LONG_SKIPS_MOST
	jr z, .unknown
	add a
	ld l, a
	assert LOW(LONG_SKIPS_START) == 0
	ld h, HIGH(LONG_SKIPS_START)
	ld a, [hli]
	ld e, a
	ld d, [hl]
	jp NextSlot

.unknown
	push bc
	push hl
	ld h, d
	ld l, e
	call FindLoopEnd
	ld a, l
	sub e
	ld c, a
	ld a, h
	sbc d
	ld d, h
	ld e, l
	jr nz, .long
	ld a, c
	cp FIRST_LONG_SKIP
	jr c, .record
.long
	ldh a, [hLongSkipCount]
	cp LONG_SKIPS_MOST
	call z, ClearSkips
	ldh a, [hLongSkipCount]
	inc a
	ldh [hLongSkipCount], a
	add FIRST_LONG_SKIP - 1
	ld c, a
	sub FIRST_LONG_SKIP
	add a
	ld l, a
	ld h, HIGH(LONG_SKIPS_START)
	ld a, e
	ld [hli], a
	ld [hl], d
.record
	pop hl
	wait_vram
	ld [hl], c
	pop bc
	jp NextSlot

; Finds the table a place, and empties it.
; @return hHotCodeStart: The first byte of WRAM that it leaves free
; @clobbers af, bc, de, hl
InitSkips::
	call CountTablePages
	add HIGH(SKIP_TABLE)
	ld h, a
	ld l, 0
	ld b, HIGH(SKIP_TABLE)
	ldh a, [hSafeFloor]
	sub HOT_CODE_PAGES_LEAST + 1
	cp h
	jr nc, .placed
	call ForgetScratch
	assert LOW(vScratch) == 0 && vScratch.end - vScratch >= (PROGRAM_SLOTS / 512 + 1) * 256
	ld b, HIGH(vScratch)
	ld hl, LOOP_STACK_TOP
.placed
	sth_pair hHotCodeStart, hl
	ldh a, [hProgramStart + 1]
	srl a
	cpl
	inc a
	add b
	add a
	ldh [hSkipBias], a
	fallthrough ClearSkips

; @clobbers af, bc, hl
ClearSkips:
	push de
	call CountTablePages
	ld b, a
	ldh_pair de, hProgramStart
	find_entry
	pop de
	xor a
	ldh [hLongSkipCount], a
	ld l, a
.next
	bit B_IN_WRAM, h
	jr nz, .clear
	wait_vram
.clear
	REPT 8
		ld [hli], a
	ENDR
	cp l
	jr nz, .next
	dec b
	jr nz, .next
	ret

; @return a: The table's size in pages
; @clobbers f, b
CountTablePages:
	ldh a, [hProgramStart + 1]
	srl a
	ld b, a
	ldh a, [hProgramEnd + 1]
	srl a
	sub b
	inc a
	ret
