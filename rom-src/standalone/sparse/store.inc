; Sparse memory for the dialects whose cells do not fit in a row.
;
; A runtime works on a cache of lines in WRAM. A line is a tag, which says what
; cell it holds, and then that cell's value. When another cell needs the line,
; a value that is not 0 moves to a hash table in cartridge RAM, and it leaves
; the table when it comes back. So a cell that is 0 takes no room, and the RAM
; is open only for the length of one of these routines.
;
; Define these, then include this file once:
;   TAG_BYTES, VALUE_BYTES  The parts of a line
;   STORE_BANKS             Banks of cartridge RAM to use
;   next_line_byte          A macro that moves hl on by one byte of a line
;   wBuckets                BUCKETS_SIZE bytes, aligned to 256
;
; A record in the table is a link to the next of its bucket, then a line. Its
; address is a multiple of 16, which leaves room for the bank in a link:
;   AAAAAAAA AAAABBBB   A: address, B: bank; a high byte of 0 ends the chain

DEF LINK_BYTES   EQU 2
DEF LINK_BANK    EQU $0F
DEF RECORD_BYTES EQU (LINK_BYTES + TAG_BYTES + VALUE_BYTES + 15) & ~15
DEF BANK_RECORDS EQU SRAM_BANK_SIZE / RECORD_BYTES
; The cache adds to this, by how much depends on where the cells lie.
EXPORT DEF LIVE_CELLS EQU STORE_BANKS * BANK_RECORDS
DEF STORE_KIB    EQU STORE_BANKS * SRAM_BANK_SIZE / 1024
DEF PROBE_MARK   EQU $A5 ; Unlike what a bus with no RAM on it gives.

assert STORE_BANKS == PROGRAM_RAM_BANKS, "The header must ask for these banks"
assert STORE_BANKS <= LINK_BANK + 1, "A link has four bits for the bank"
assert LINK_BYTES + TAG_BYTES < 16, "`inc e` must reach a record's value"
assert LOW(wBuckets) == 0, "A bucket's number is its low address byte"

; Maps in the record of the link in de, and makes de its address.
; @clobbers af
MACRO follow_link
	ld a, e
	and LINK_BANK
	ld [rSRAM_BANK], a
	xor e
	ld e, a
ENDM

SECTION "Store state", HRAM
hStoreBanks: db   ; How many the cartridge really has.
hUnusedBank: db   ; The first record that has never been used,
hUnusedRecord: dw ; by bank and address.
hFreeLink: dw     ; The chain of records that have been given back.
hPreviousLink: dw ; During a search, the record before this one.

SECTION "Store", ROM0
; Empties the table. Needs cartridge RAM open, and locks it.
; @clobbers af, bc, hl
InitStore:
	; On a flash cart with less RAM than the header asks for, banks repeat, and
	; using them would corrupt cells. Marked from the top down, a repeat shows
	; the mark of a lower bank.
	ld hl, SRAM_START
	ld b, STORE_BANKS
.mark
	dec b
	ld a, b
	ld [rSRAM_BANK], a
	xor PROBE_MARK
	ld [hl], a
	cp PROBE_MARK
	jr nz, .mark
.count
	ld a, b
	ld [rSRAM_BANK], a
	xor PROBE_MARK
	cp [hl]
	jr nz, .counted
	inc b
	ld a, b
	cp STORE_BANKS
	jr nz, .count
.counted
	ld a, b
	ldh [hStoreBanks], a
	lock_sram
	sth_pair hUnusedRecord, hl
	xor a
	ldh [hUnusedBank], a
	ld hl, hFreeLink
	ld [hli], a
	ld [hl], a
	ld hl, wBuckets
	ld bc, BUCKETS_SIZE
	jp FillBytes

; Copies a line into the table, unless its value is 0.
; @param hl: The line
; @param b:  Its bucket, which the tag must determine
; @param c:  How many bytes of the value are in use
; @clobbers af, de
StoreLine:
	push hl
	REPT TAG_BYTES
		next_line_byte
	ENDR
	ld e, c
	xor a
.test
	or [hl]
	jr nz, .notZero
	next_line_byte
	dec e
	jr nz, .test
	pop hl
	ret
.notZero
	open_sram
	call AllocateRecord
	ld h, HIGH(wBuckets)
	ld l, b
	push bc
	ld c, [hl]
	ld [hl], e
	inc h
	ld b, [hl]
	ld [hl], d
	follow_link
	ld a, c
	ld [de], a
	inc e
	ld a, b
	ld [de], a
	pop bc
	pop hl
	push hl
	push bc
	ld a, c
	add TAG_BYTES
	ld c, a
.copy
	inc de
	ld a, [hl]
	ld [de], a
	next_line_byte
	dec c
	jr nz, .copy
	pop bc
	pop hl
	lock_sram
	ret

; Finds a record to use, or ends the run. Needs cartridge RAM open.
; @return de: Its link
; @clobbers af, hl
AllocateRecord:
	ldh_pair de, hFreeLink
	ld a, d
	and a
	jr z, .unused
	push de
	follow_link
	ld a, [de]
	ldh [hFreeLink], a
	inc e
	ld a, [de]
	ldh [hFreeLink + 1], a
	pop de
	ret
.unused
	ldh a, [hStoreBanks]
	ld l, a
	ldh a, [hUnusedBank]
	cp l
	jr z, .full
	ld e, a
	ldh_pair hl, hUnusedRecord
	ld a, l
	or e
	ld e, a
	ld d, h
	push de
	ld de, RECORD_BYTES
	add hl, de
	sth_pair hUnusedRecord, hl
	ld de, $10000 - (SRAM_START + BANK_RECORDS * RECORD_BYTES)
	add hl, de
	pop de
	ret nc
	sth_pair hUnusedRecord, SRAM_START
	ld hl, hUnusedBank
	inc [hl]
	ret
.full
	ld hl, .message
	jp RunError
.message
	db "too many cells are not 0: the limit is {d:LIVE_CELLS} "
	db "with {d:STORE_KIB} KiB of cartridge RAM", 0

; Gives a line the value of the cell that its tag names, taking that out of the
; table. What the line held must have been through StoreLine.
; @param  hl, b, c: As for StoreLine
; @clobbers af, bc, de, hl
LoadLine:
	push hl
	ld h, HIGH(wBuckets)
	ld l, b
	ld e, [hl]
	inc h
	ld d, [hl]
	pop hl
	ld a, d
	and a
	jr z, .absent
	xor a
	ldh [hPreviousLink + 1], a
	open_sram
.search
	push hl
	push de
	follow_link
	inc e
	REPT TAG_BYTES
		inc e
		ld a, [de]
		cp [hl]
		jr nz, .another
		next_line_byte
	ENDR
.copy
	inc de
	ld a, [de]
	ld [hl], a
	next_line_byte
	dec c
	jr nz, .copy
	pop de
	pop hl
	jr ReleaseRecord
.another
	ld a, e
	and ~LINK_BANK
	ld l, a
	ld h, d
	ld a, [hli]
	ld e, a
	ld d, [hl]
	pop hl
	sth_pair hPreviousLink, hl
	pop hl
	ld a, d
	and a
	jr nz, .search
	lock_sram
.absent
	REPT TAG_BYTES
		next_line_byte
	ENDR
	xor a
.clear
	ld [hl], a
	next_line_byte
	dec c
	jr nz, .clear
	ret

; Moves a record from its bucket to the free chain, and locks cartridge RAM.
; @param de: Its link; hPreviousLink must be that of the record before it
; @param b:  The bucket
; @clobbers af, bc, de, hl
ReleaseRecord:
	push bc
	push de
	follow_link
	ld h, d
	ld l, e
	ld c, [hl]
	ldh a, [hFreeLink]
	ld [hli], a
	ld b, [hl]
	ldh a, [hFreeLink + 1]
	ld [hl], a
	pop de
	sth_pair hFreeLink, de
	pop hl ; h = the bucket, and bc = the link to what followed the record.
	ldh a, [hPreviousLink + 1]
	and a
	jr z, .wasFirst
	ldh_pair de, hPreviousLink
	follow_link
	ld a, c
	ld [de], a
	inc e
	ld a, b
	ld [de], a
	jr .done
.wasFirst
	ld l, h
	ld h, HIGH(wBuckets)
	ld [hl], c
	inc h
	ld [hl], b
.done
	lock_sram
	ret
