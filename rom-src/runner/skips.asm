; Skipping a loop in constant time, for the interpreter.
;
; The table has a byte for every two slots, which is enough because the second
; bracket of `[[` is never skipped. A loop's byte is filled in when it is first
; skipped: how far to go, or which entry in a list of long skips says where to.
; A skip also passes the spaces and loops that come next, as the cell is still 0.
;
; The table is in WRAM if the tape leaves room, and else in VRAM, where a read
; may have to wait for the LCD. If such waits take over, skip_cache.asm steps in.
; A wide console has that VRAM, and then skip_memo.asm does the work.

INCLUDE "runner/interpreter.inc"

DEF LONG_SKIPS_MOST EQU 120
DEF FIRST_LONG_SKIP EQU 256 - LONG_SKIPS_MOST
; The list fills the end of a page that the table's last bytes leave free.
DEF LONG_SKIPS_OFFSET EQU 256 - 2 * LONG_SKIPS_MOST
DEF TABLE_BYTES_MOST EQU PROGRAM_SLOTS / 2
assert TABLE_BYTES_MOST + 2 * LONG_SKIPS_MOST <= vScratch.end - vScratch
DEF B_IN_WRAM EQU 6 ; Of an address's high byte.
; The cache is called for when 256 reads from VRAM take at most CROWDED_FRAMES,
; CROWDED_TIMES running.
DEF CROWDED_FRAMES EQU 3
DEF CROWDED_TIMES EQU 8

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

; Waits until the memory at hl can be reached.
; @clobbers af
MACRO wait_table
	bit B_IN_WRAM, h
	jr nz, .free\@
	wait_vram
.free\@
ENDM

; Points hl at the entry for the long skip whose number is a.
; @clobbers af
MACRO find_long_skip
	add a
	add LONG_SKIPS_OFFSET
	ld l, a
	ldh a, [hLongSkipPage]
	ld h, a
ENDM

SECTION "Skips", ROM0
; Carries out a `[` on zero, without the cache. Takes and keeps the
; interpreter's registers.
SkipByTable::
	find_entry
	bit B_IN_WRAM, h
	jr z, .inVram
	ld a, [hl]
	dec a
	cp FIRST_LONG_SKIP - 1
	jr nc, .notShort
	adc e
	ld e, a
	jr c, .nextPage
	next_slot
.nextPage
	inc d
	next_slot
.notShort
	call FollowEntry
	jp NextSlot

.inVram
	ldh a, [hSkipMethod]
	assert SKIP_BY_TABLE == 0
	and a
	jr z, .tableInVram
	call LookUpWithoutTable
	jp NextSlot
.tableInVram
	ldh a, [hVramSkips]
	inc a
	ldh [hVramSkips], a
	call z, CheckCrowding
	call LookUpSkip
	jp NextSlot

; If VRAM is read too often, switches the cache on, or does not return because the
; table takes the place of a copy of the slots. Takes SkipByTable's registers.
; @clobbers af, hl
CheckCrowding:
	push bc
	ldh a, [hVramSkipFrame]
	ld b, a
	ldh a, [hFrameCount]
	ldh [hVramSkipFrame], a
	sub b
	pop bc
	cp CROWDED_FRAMES + 1
	ldh a, [hCrowdedTimes]
	inc a
	jr c, .count
	xor a
.count
	ldh [hCrowdedTimes], a
	cp CROWDED_TIMES
	ret c
	ldh a, [hSlotShift]
	and a
	jp z, EnableSkipCache
	dec de
	jp GiveUpCopy

; @param  de: A loop's first slot
; @return de: Where to go on if its cell is 0
; @clobbers af, hl
LookUpSkip::
	find_entry
	wait_table
	ld a, [hl]
	dec a
	cp FIRST_LONG_SKIP - 1
	jr nc, FollowEntry
	adc e
	ld e, a
	ret nc
	inc d
	ret

; LookUpSkip for a byte that is not a length.
; @param a:  The byte, less 1
; @param hl: Its address
FollowEntry:
	sub FIRST_LONG_SKIP - 1
	cp LONG_SKIPS_MOST
	jr z, RecordSkip
	find_long_skip
	wait_table
	ld a, [hli]
	ld e, a
	ld d, [hl]
	ret

; LookUpSkip for a loop that has not been skipped before.
; @param hl: The address of its byte
RecordSkip:
	push bc
	push hl
	ld h, d
	ld l, e
.nextLoop
	call FindLoopEnd
	ldh_pair bc, hProgramEnd
	cp_pair hl, bc
	jr nc, .measure
	skip_spaces
	cp '['
	jr z, .nextLoop
	dec hl
.measure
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
	ld c, a
	inc a
	ldh [hLongSkipCount], a
	ld a, c
	find_long_skip
	wait_table
	ld a, e
	ld [hli], a
	ld [hl], d
	ld a, c
	add FIRST_LONG_SKIP
	ld c, a
.record
	pop hl
	wait_table
	ld [hl], c
	pop bc
	ret

; Finds the table a place, and empties it and the cache.
; @param  h: The first page of WRAM that it may have
; @return hHotCodeStart: The first byte of WRAM that they leave free
; @clobbers af, bc, de, hl
InitSkips::
	sth hSkipMethod, SKIP_BY_TABLE
	call CountTablePages
	ld c, a
	ld b, h
	add h
	ld h, a
	add HOT_CODE_PAGES_LEAST
	ldh [hPromisedPage], a
	ld l, a
	ldh a, [hSafeFloor]
	dec a
	cp l
	jr nc, .placed
	xor a
	ldh [hPromisedPage], a
	ld a, [wRunSettings]
	and SETTING_COLUMNS
	jr z, .inScratch
	sth_pair hHotCodeStart, SKIP_MEMORY
	jp InitSkipMemo
.inScratch
	call ForgetScratch
	ld h, b
	call InitSkipCache
	assert LOW(vScratch) == 0
	ld b, HIGH(vScratch)
.placed
	ld l, 0
	sth_pair hHotCodeStart, hl
	ld a, b
	add c
	dec a
	ldh [hLongSkipPage], a
	ldh a, [hProgramStart + 1]
	srl a
	cpl
	inc a
	add b
	add a
	ldh [hSkipBias], a
	xor a
	ldh [hCrowdedTimes], a
	ldh [hVramSkips], a
	ldh a, [hFrameCount]
	ldh [hVramSkipFrame], a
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
	wait_table
	xor a
	REPT 3
		ld [hli], a
	ENDR
	ld [hl], a
	inc l
	jr nz, .next
	inc h
	dec b
	jr nz, .next
	ret

; @return a: The size in pages of the table and the list
; @clobbers f, b
CountTablePages::
	ldh a, [hProgramStart + 1]
	and $FE
	ld b, a
	ldh a, [hProgramEnd]
	add 2 * (256 - LONG_SKIPS_OFFSET) - 256 - 1
	ldh a, [hProgramEnd + 1]
	adc 1
	sub b
	srl a
	inc a
	ret
