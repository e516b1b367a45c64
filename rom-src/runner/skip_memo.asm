; What stands in for the skip table when WRAM has no room for it and a wide console
; has vScratch: the last 256 or so skips, in the map that such a console leaves free.
;
; An entry is a byte at the same place in each of three pages: the high byte of the
; loop's first slot, and then where to go on, low byte first.

INCLUDE "runner/interpreter.inc"

SECTION "Skip memo", ROM0
; LookUpSkip with no table.
; @param a: hSkipMethod
LookUpWithoutTable::
	cp SKIP_BY_READING
	jr z, ReadPastLoop
	ld a, d
	swap a
	xor e
	ld l, a
	assert LOW(vConsoleMap) == 0
	ld h, HIGH(vConsoleMap)
	wait_vram
	ld a, [hl]
	cp d
	jr nz, .unknown
	inc h
	ld e, [hl]
	inc h
	ld d, [hl]
	ret
.unknown
	wait_vram
	ld [hl], d
	push hl
	call ReadPastLoop
	pop hl
	wait_vram
	inc h
	ld [hl], e
	inc h
	ld [hl], d
	ret

ReadPastLoop:
	push bc
	ld h, d
	ld l, e
	call FindLoopEnd
	ld d, h
	ld e, l
	pop bc
	ret

; Empties the memo, and has skips use it.
; @clobbers af, hl
InitSkipMemo::
	ld hl, vConsoleMap
.next
	wait_vram
	ld [hl], a
	inc l
	jr nz, .next
	sth hSkipMethod, SKIP_BY_MEMO
	fallthrough UseNoSkipTable

; Makes SkipByTable find every entry outside WRAM, and so ask hSkipMethod.
; @clobbers af
UseNoSkipTable::
	ldh a, [hProgramStart + 1]
	cpl
	inc a
	ldh [hSkipBias], a
	ret
