(* Takes a certificate apart, as in section 4.1 of spec.md. *)

type t = {
  statement : string;
  statement_hash : string;
  proofs : string; (* the format version in one byte, and then the list of proofs *)
}

exception Invalid of string

let most_bytes = 1 lsl 30
let magic = "\x89PDACERT"
let latest_version = 2L
let version_at = 8
let length_at = 12
let statement_hash_at = 20
let body_at = 52
let hash_bytes = 32
let require (condition : bool) (otherwise : string) : unit = if not condition then raise (Invalid otherwise)

let little_endian (file : string) (at : int) (bytes : int) : int64 =
  String.get_int64_le (String.sub file at bytes ^ String.make (8 - bytes) '\000') 0

let read (file : string) : t =
  require (String.starts_with ~prefix:magic file) "this is not a certificate";
  let body_end = String.length file - hash_bytes in
  require (body_at < body_end) "the certificate is cut short";
  let version = little_endian file version_at 4 in
  require (1L <= version && version <= latest_version) "the certificate has a format version that this checker lacks";
  require (little_endian file length_at 8 = Int64.of_int (String.length file)) "the certificate has the wrong length";
  require (Blake3.hash (String.sub file 0 body_end) = String.sub file body_end hash_bytes) "the certificate is damaged";
  let length, statement_at =
    let after_marker bytes = (little_endian file (body_at + 1) bytes, body_at + 1 + bytes) in
    match file.[body_at] with
    | '\xFB' -> after_marker 2
    | '\xFC' -> after_marker 4
    | '\xFD' -> after_marker 8
    | '\xFE' | '\xFF' -> (-1L, body_at)
    | short -> (Int64.of_int (Char.code short), body_at + 1)
  in
  require (0L <= length && length <= Int64.of_int (body_end - statement_at)) "the statement has the wrong length";
  let statement = String.sub file statement_at (Int64.to_int length) in
  let statement_hash = String.sub file statement_hash_at hash_bytes in
  require (Blake3.hash statement = statement_hash) "the statement does not have its hash";
  let proofs_at = statement_at + String.length statement in
  { statement; statement_hash; proofs = String.sub file version_at 1 ^ String.sub file proofs_at (body_end - proofs_at) }
