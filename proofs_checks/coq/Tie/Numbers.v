(** * Numbers for running the definitions as OCaml programs

    Natural numbers become machine integers, and reals the doubles that the Python reference
    computes with. Nothing else is replaced, and no proof depends on this folder. *)

From Coq Require Export Extraction ExtrOcamlBasic ExtrOcamlNatInt Reals.

Extract Constant R => "float".
Extract Constant R0 => "0.".
Extract Constant R1 => "1.".
Extract Constant Rplus => "( +. )".
Extract Constant Rmult => "( *. )".
Extract Constant Rdiv => "( /. )".
Extract Constant Ropp => "Float.neg".
Extract Constant Rinv => "( /. ) 1.".
Extract Constant Rle_dec => "( <= )".
Extract Constant INR => "Float.of_int".
Extract Constant sqrt => "Float.sqrt".
Extract Constant exp => "Float.exp".
Extract Constant ln => "Float.log".
Extract Constant Rpower => "Float.pow".
Extract Constant Int_part => "fun x ->
  let rec positive i =
    if i = 1 then XH else if i mod 2 = 0 then XO (positive (i / 2)) else XI (positive (i / 2)) in
  let i = Float.to_int (Float.floor x) in
  if i = 0 then Z0 else if i > 0 then Zpos (positive i) else Zneg (positive (- i))".

(** The library's construction of the reals comes along with R, and is never called. *)
Extract Constant Rabst => "fun _ -> assert false".
Extract Constant Rrepr => "fun _ -> assert false".
