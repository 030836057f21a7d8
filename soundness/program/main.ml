(* The command line of pdacert-verified: reads a file, calls the extracted checker, and reports what it gives. *)

open Printf
module E = Extracted

let usage =
  "Verifies a certificate with the checker that is extracted from its proof in Coq\n\n\
   Usage: pdacert-verified CERT [--json] [--statement]\n\n\
   Options:\n\
  \  --json       Print one JSON object\n\
  \  --statement  Print what was proved, as a model file; the report goes to standard error\n\n\
   Exit status:\n\
  \  0  every claim has a valid proof, and none is false\n\
  \  1  a claim is false, or the certificate is damaged or invalid\n\
  \  2  bad usage, an unreadable file, or a statement without claims\n\
  \  3  a claim has no proof and all else is valid, or the memory ran out\n"

(* Of several that apply, the last is given. *)
type standing = Verified | Incomplete | False | Invalid | Unusable

type finding = E.claim * E.outcome

exception Refused of standing * string

let exit_status : standing -> int = function Verified -> 0 | False | Invalid -> 1 | Unusable -> 2 | Incomplete -> 3

let standing_word : standing -> string = function
  | Verified -> "verified"
  | Incomplete -> "incomplete"
  | False -> "false"
  | Invalid -> "invalid"
  | Unusable -> "unusable"

let verdict_word : E.verdict -> string = function Equivalent -> "equivalent" | Inequivalent -> "inequivalent"

let standing ((claim, outcome) : finding) : standing =
  match outcome with
  | Proved verdict -> if claim.expected = None || claim.expected = Some verdict then Verified else False
  | Rejected _ -> Invalid
  | NoProof -> Incomplete

let escape (special : char -> bool) (s : string) : string =
  let one c = if special c || c < ' ' || c = '\127' then sprintf "\\u%04x" (Char.code c) else String.make 1 c in
  String.concat "" (List.map one (List.of_seq (String.to_seq s)))

let printable : string -> string = escape (fun _ -> false)
let json_string (s : string) : string = "\"" ^ escape (fun c -> c = '"' || c = '\\') s ^ "\""
let hex (s : string) : string = String.fold_left (fun digits c -> digits ^ sprintf "%02x" (Char.code c)) "" s

let line ((claim, outcome) as finding : finding) : string =
  printable (Texts.to_string (E.print_word claim.claim_name))
  ^ ": "
  ^
  match outcome with
  | Proved verdict -> verdict_word verdict ^ if standing finding = False then ", so the claim is FALSE" else ""
  | Rejected why -> sprintf "proof REJECTED [%s]" (Texts.to_string why)
  | NoProof -> "unknown (the certificate has no proof of it)"

let json_claim ((claim, outcome) as finding : finding) : string =
  sprintf {|{"name": %s, "verdict": "%s", "expected": %s, "status": "%s"%s}|}
    (json_string (Texts.to_string (E.spelling claim.claim_name)))
    (match outcome with Proved verdict -> verdict_word verdict | Rejected _ | NoProof -> "unknown")
    (match claim.expected with Some verdict -> json_string (verdict_word verdict) | None -> "null")
    (standing_word (standing finding))
    (match outcome with Rejected why -> {|, "error": |} ^ json_string (Texts.to_string why) | Proved _ | NoProof -> "")

let read_file (path : string) : string =
  let channel = open_in_bin path in
  let contents = Buffer.create 65536 in
  (try
     while Buffer.length contents <= Frame.most_bytes do
       Buffer.add_channel contents channel 65536
     done;
     raise (Frame.Invalid "the file is larger than a certificate may be")
   with End_of_file -> close_in channel);
  Buffer.contents contents

let check (path : string) : Frame.t * finding list =
  let refuse standing why = raise (Refused (standing, why)) in
  try
    let frame = Frame.read (read_file path) in
    match E.check (Texts.of_string frame.statement) (Texts.of_string frame.proofs) with
    | Inl why -> refuse Invalid (Texts.to_string why)
    | Inr [] -> refuse Unusable "the statement has no claims"
    | Inr findings -> (frame, findings)
  with
  | Sys_error why -> refuse Unusable (String.trim (List.hd (List.rev (String.split_on_char ':' why))))
  | Frame.Invalid why -> refuse Invalid why
  | Stack_overflow | Out_of_memory -> refuse Incomplete "the memory ran out"

(* A comment marks each claim whose own line does not say what was proved. *)
let print_statement (frame : Frame.t) (findings : finding list) : unit =
  print_string frame.statement;
  let speaks_for_itself ((claim, _) as finding : finding) = standing finding = Verified && claim.expected <> None in
  List.iter (fun finding -> if not (speaks_for_itself finding) then printf "# %s\n" (line finding)) findings

let report ~(json : bool) ~(statement : bool) (path : string) : standing =
  let out = if statement then stderr else stdout in
  match check path with
  | exception Refused (overall, why) ->
      if json then
        fprintf out "{\"status\": \"%s\", \"claims\": [], \"error\": %s}\n" (standing_word overall) (json_string why)
      else eprintf "error: %s: %s\n" (printable path) why;
      overall
  | frame, findings ->
      let overall = List.fold_left max Verified (List.map standing findings) in
      if statement && overall <> Invalid then print_statement frame findings;
      if json then
        fprintf out "{\"status\": \"%s\", \"claims\": [%s], \"statement_hash\": \"%s\"}\n" (standing_word overall)
          (String.concat ", " (List.map json_claim findings))
          (hex frame.statement_hash)
      else begin
        List.iter (fun finding -> fprintf out "%s\n" (line finding)) findings;
        fprintf out "%d of %d verified\nstatement %s\n"
          (List.length (List.filter (fun finding -> standing finding = Verified) findings))
          (List.length findings) (hex frame.statement_hash)
      end;
      overall

(* Each minor collection reads the whole stack. To keep the time linear, the minor heap stays larger than the stack. *)
let rec grow_minor_heap () : unit =
  let stack_words = (Gc.quick_stat ()).stack_size in
  if stack_words > (Gc.get ()).minor_heap_size then Gc.set { (Gc.get ()) with minor_heap_size = 3 * stack_words };
  Gc.finalise_last grow_minor_heap (Sys.opaque_identity (ref ()))

let () =
  (* Most of what survives a minor collection is kept, so frequent major ones or a compaction would free little. *)
  Gc.set { (Gc.get ()) with space_overhead = 200; max_overhead = 1_000_000 };
  grow_minor_heap ();
  let flags, paths = List.partition (String.starts_with ~prefix:"-") (List.tl (Array.to_list Sys.argv)) in
  match (List.filter (fun flag -> flag <> "--json" && flag <> "--statement") flags, paths) with
  | [], [ path ] ->
      exit (exit_status (report ~json:(List.mem "--json" flags) ~statement:(List.mem "--statement" flags) path))
  | [ ("--help" | "-h") ], _ ->
      print_string usage;
      exit 0
  | _ ->
      prerr_string ("error: give one certificate, and only these options\n\n" ^ usage);
      exit (exit_status Unusable)
