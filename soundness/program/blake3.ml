(* BLAKE3 without a key, as its specification defines it. It finds damage; no verdict depends on it. *)

let initial : int array =
  [| 0x6A09E667; 0xBB67AE85; 0x3C6EF372; 0xA54FF53A; 0x510E527F; 0x9B05688C; 0x1F83D9AB; 0x5BE0CD19 |]

let permutation : int array = [| 2; 6; 3; 10; 7; 0; 4; 13; 1; 11; 12; 5; 9; 14; 15; 8 |]
let block_bytes = 64
let chunk_bytes = 1024
let chunk_start = 1
let chunk_end = 2
let parent = 4
let root = 8
let word (n : int) : int = n land 0xFFFFFFFF

let mix (v : int array) (a : int) (b : int) (c : int) (d : int) (x : int) (y : int) : unit =
  let rotate n bits = word ((n lsr bits) lor (n lsl (32 - bits))) in
  let half input first second =
    v.(a) <- word (v.(a) + v.(b) + input);
    v.(d) <- rotate (v.(d) lxor v.(a)) first;
    v.(c) <- word (v.(c) + v.(d));
    v.(b) <- rotate (v.(b) lxor v.(c)) second
  in
  half x 16 12;
  half y 8 7

let compress (chaining : int array) (block : int array) (counter : int) (length : int) (flags : int) : int array =
  let v = Array.concat [ chaining; Array.sub initial 0 4; [| word counter; counter lsr 32; length; flags |] ] in
  let rec rounds left m =
    for i = 0 to 3 do
      mix v i (4 + i) (8 + i) (12 + i) m.(2 * i) m.((2 * i) + 1)
    done;
    for i = 0 to 3 do
      mix v i (4 + ((i + 1) mod 4)) (8 + ((i + 2) mod 4)) (12 + ((i + 3) mod 4)) m.(8 + (2 * i)) m.(9 + (2 * i))
    done;
    if left > 1 then rounds (left - 1) (Array.map (Array.get m) permutation)
  in
  rounds 7 block;
  Array.init 8 (fun i -> v.(i) lxor v.(i + 8))

(* The chaining value of the bytes from [first] up to [last]. [flags] go to its final compression. *)
let rec subtree (input : string) (first : int) (last : int) (flags : int) : int array =
  let rec blocks chaining at =
    let length = min block_bytes (last - at) in
    let padded = String.sub input at length ^ String.make (block_bytes - length) '\000' in
    let block = Array.init 16 (fun i -> word (Int32.to_int (String.get_int32_le padded (4 * i)))) in
    let is_last = at + length = last in
    let flags = (if at = first then chunk_start else 0) lor if is_last then chunk_end lor flags else 0 in
    let next = compress chaining block (first / chunk_bytes) length flags in
    if is_last then next else blocks next (at + length)
  in
  let rec middle size = if first + (2 * size) < last then middle (2 * size) else first + size in
  if last - first <= chunk_bytes then blocks initial first
  else
    let middle = middle chunk_bytes in
    let children = Array.append (subtree input first middle 0) (subtree input middle last 0) in
    compress initial children 0 block_bytes (parent lor flags)

let hash (input : string) : string =
  let words = subtree input 0 (String.length input) root in
  String.init 32 (fun i -> Char.chr ((words.(i / 4) lsr (8 * (i mod 4))) land 0xFF))
