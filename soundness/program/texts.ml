(* Converts between OCaml's strings and Coq's lists of bytes. *)

open Extracted

let rec positive (n : int) : positive =
  if n = 1 then XH else if n mod 2 = 0 then XO (positive (n / 2)) else XI (positive (n / 2))

let rec value : positive -> int = function XH -> 1 | XO p -> 2 * value p | XI p -> (2 * value p) + 1
let bytes : byte array = Array.init 256 (fun n -> Option.get (of_N (if n = 0 then N0 else Npos (positive n))))
let char (b : byte) : char = Char.chr (match to_N b with N0 -> 0 | Npos p -> value p)
let of_string (s : string) : byte list = String.fold_right (fun c rest -> bytes.(Char.code c) :: rest) s []
let to_string (text : byte list) : string = String.of_seq (Seq.map char (Stdlib.List.to_seq text))
