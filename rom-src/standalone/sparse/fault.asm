; Run errors whose text the code generator knows.

SECTION "Fault", ROM0
; Ends the run with the message that follows the `call`.
Fault::
	pop hl
	jp RunError
