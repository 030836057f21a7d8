(** Numbers the states, symbols and letters as a certificate does. Soundness needs only that no two share a number. *)

From Soundness Require Import Sets Index Lines Canonical.

Record numbering A := { listed : list A; number : A -> option N }.
Arguments listed {A}.
Arguments number {A}.

Definition is_faithful {A} (n : numbering A) :=
  forall a i, number n a = Some i -> nth_error (listed n) (N.to_nat i) = Some a.

Lemma faithful_injective {A} (n : numbering A) a b i :
  is_faithful n -> number n a = Some i -> number n b = Some i -> a = b.
Proof. intros Hn ?%Hn ?%Hn. congruence. Qed.

Definition numbering_of {A} (key : A -> list N) (same : A -> A -> bool) (names : list A) :=
  let positions := fold_left (fun known '(i, a) => insert (key a) i known) (numbered names) Vacant in
  let by_position := array_of names in
  {| listed := names;
     number a := let? i :=
       search (key a) positions in let? b := get by_position i in if same a b then Some i else None |}.

Lemma numbering_faithful {A} key (same : A -> A -> bool) names :
  (forall a b, same a b = true -> a = b) -> is_faithful (numbering_of key same names).
Proof. intros Hsame a i Hi. simpl in *. succeeds. rewrite <- get_array, (Hsame a a0); assumption. Qed.

(** The names met so far, each with its key. *)
Definition collection A := (index unit * list (list N * A))%type.

Definition collect {A} (key : A -> list N) (met : collection A) (a : A) : collection A :=
  let k := key a in if search k (fst met) then met else (insert k tt (fst met), (k, a) :: snd met).

Definition in_order {A} (met : collection A) :=
  map snd (set_of (fun a b => compare_lists N.compare (fst a) (fst b)) (snd met)).

(** A made-up name starts with U+0001. *)
Definition key_of_symbol X : list N :=
  match X with
  | Named name => key_of_text name
  | Stuck => 1%N :: key_of_text "0"
  | Tuple components => 1%N :: key_of_text (print_item (Item None components None))
  end.

Definition same_symbol X Y :=
  match X, Y with
  | Named t, Named u => same_text t u
  | Stuck, Stuck => true
  | Tuple ps, Tuple qs => same_item (Item None ps None) (Item None qs None)
  | _, _ => false
  end.

Lemma same_item_eq i : forall j, same_item i j = true -> i = j.
Proof.
  induction i as [name components power IH] using item_induction. intros [name' components' power'] Hsame.
  cbn [same_item] in Hsame. succeeds. f_equal.
  - destruct name as [[]|], name' as [[]|]; try easy; do 2 f_equal; apply same_text_spec; assumption.
  - eapply same_lists_eq; [|eassumption]. intros P Q HP. apply same_lists_eq. intros i j Hi.
    rewrite Forall_forall in IH. apply IH in HP. rewrite Forall_forall in HP. apply HP, Hi.
  - destruct power, power'; try easy. f_equal. apply same_text_spec. assumption.
Qed.

Lemma same_symbol_eq X Y : same_symbol X Y = true -> X = Y.
Proof. destruct X, Y; try easy; [intros ->%same_text_spec | intros [= ->]%same_item_eq]; reflexivity. Qed.

Fixpoint decimal (fuel : nat) (n : N) (lower : text) : text :=
  let digits := default x30 (of_N (48 + n mod 10)) :: lower in
  match fuel, (n / 10)%N with S fuel, Npos _ as higher => decimal fuel higher digits | _, _ => digits end.

Record names := { states : numbering text; symbols : numbering symbol; letters : numbering text }.

Definition are_faithful n := is_faithful (states n) /\ is_faithful (symbols n) /\ is_faithful (letters n).

Section Names.
  Variable s : statement.

  (** Each name occurs in one of these. A power is left out, since one copy is enough. *)
  Definition occurrences : list configuration :=
    let once := map (fun '(Item name components _) => Item name components None) in
    map (fun r => let (p, stack) := configuration_of s (source r) in (p, firstn 1 stack)) (rules s) ++
    map (fun c => (first_selector s, [Named (spelling (fst c))])) (constants s) ++
    map (fun p => (spelling p, [])) (selectors s ++ default [] (finals s)) ++
    map (fun P => configuration_of s (once P)) (all_processes s).

  Definition sorted_texts (texts : list text) := in_order (fold_left (collect key_of_text) texts (Vacant, [])).

  Definition names_in :=
    let configurations := occurrences in
    let state_names :=
      match notation s with
      | Grammar => map (fun i => decimal 4 (N.of_nat i) []) (seq 1 (N.to_nat (highest_selector s)))
      | _ => sorted_texts (map fst configurations)
      end in
    let symbol_names :=
      in_order (fold_left (fun met c => fold_left (collect key_of_symbol) (snd c) met) configurations (Vacant, [])) in
    let letter_names :=
      sorted_texts (flat_map (fun r => if is_tau (label r) then [] else [spelling (label r)]) (rules s)) in
    {| states := numbering_of key_of_text same_text state_names;
       symbols := numbering_of key_of_symbol same_symbol symbol_names;
       letters := numbering_of key_of_text same_text letter_names |}.

  Lemma names_faithful : are_faithful names_in.
  Proof. repeat split; apply numbering_faithful; try apply same_symbol_eq; intros ? ?; apply same_text_spec. Qed.
End Names.
