; Copying and filling.

INCLUDE "include/system.inc"

SECTION "CopyBytes", ROM0
; @param  de: Source
; @param  hl: Destination
; @param  bc: Length, not 0
; @return de, hl: Just past what was copied
; @clobbers af, bc
CopyBytes::
	ld a, [de]
	ld [hli], a
	inc de
	dec bc
	ld a, b
	or c
	jr nz, CopyBytes
	ret

SECTION "FillBytes", ROM0
; @param  a:  Value
; @param  hl: Destination
; @param  bc: Length, not 0
; @return hl: Just past what was filled
; @clobbers f, bc
FillBytes::
	dec bc
	inc b
	inc c
.next
	ld [hli], a
	dec c
	jr nz, .next
	dec b
	jr nz, .next
	ret

SECTION "FillVram", ROM0
; FillBytes with the LCD on.
; @param  e:  Value
; @param  hl: Destination
; @param  bc: Length, not 0
; @return hl: Just past what was filled
; @clobbers af, bc
FillVram::
	wait_vram
	ld a, e
	ld [hli], a
	dec bc
	ld a, b
	or c
	jr nz, FillVram
	ret

SECTION "DrawText", ROM0
; Writes text into a map, with the LCD on or off.
; @param  de: Text, ended by 0
; @param  hl: Place in the map
; @return de: Just past the 0
; @return hl: Just past the text
; @clobbers af
DrawText::
	wait_vram
	ld a, [de]
	inc de
	and a
	ret z
	ld [hli], a
	jr DrawText
