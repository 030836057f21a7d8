(** Two well-formed statements with the same text are the same.

    Each part of the text can be read in one way only, given what may follow it. *)

From Soundness Require Import Lines.

Definition begins (test : byte -> bool) (t : text) := match t with b :: _ => test b | [] => false end.

Lemma begins_weaken (test weaker : byte -> bool) t :
  begins test t = true -> (forall b, test b = true -> weaker b = true) -> begins weaker t = true.
Proof. destruct t; simpl; auto. Qed.

(** No other good value has a text that begins like that of [a], if both are followed properly. *)
Definition reads_once {A} (good : A -> bool) (print : A -> text) (follows : text -> bool) a :=
  forall b r r', good a = true -> good b = true -> follows r = true -> follows r' = true ->
  print a ++ r = print b ++ r' -> a = b /\ r = r'.

Section Repetition.
  Context {A : Type} (good : A -> bool) (print : A -> text) (separator : text) (follows stops : text -> bool).
  Hypothesis Hseparator : forall t, follows (separator ++ t) = true.
  Hypothesis Hstops : forall r, stops r = true -> follows r = true.
  Hypothesis Hgoes_on : forall a t, good a = true -> stops (separator ++ print a ++ t) = false.

  Notation repeated := (flat_map (fun a => separator ++ print a)).

  Lemma repeated_follows l r : stops r = true -> follows (repeated l ++ r) = true.
  Proof. destruct l; simpl; rewrite <- ?app_assoc; auto. Qed.

  Lemma repeated_once l : Forall (reads_once good print follows) l -> reads_once (forallb good) repeated stops l.
  Proof.
    induction 1 as [|a l Ha _ IH]; intros [|b k] r r' Hl Hk Hr Hr'; simpl in *; rewrite <- ?app_assoc; [auto|..];
      rewrite ?andb_true_iff in *.
    - intros ->. now rewrite Hgoes_on in Hr.
    - intros <-. now rewrite Hgoes_on in Hr'.
    - intros [-> [-> ->]%IH]%app_inv_head%Ha; auto using repeated_follows; tauto.
  Qed.

  Lemma joined_once l :
    Forall (reads_once good print follows) l -> reads_once (fun l =>
      present l && forallb good l) (joined separator print) stops l.
  Proof.
    intros [|a others Ha Hothers] [|b k] r r'; try easy. simpl. rewrite !andb_true_iff, <- !app_assoc. intros [] [] ? ?.
    intros [-> [-> ->]%(repeated_once _ Hothers)]%Ha; auto using repeated_follows.
  Qed.
End Repetition.

(** ** Words *)

Lemma run_once ends t : reads_once (forallb (fun b => negb (ends b))) (fun t => t) (begins ends) t.
Proof.
  induction t as [|a t IH]; intros [|b u] r r'; simpl; rewrite ?andb_true_iff, ?negb_true_iff; [auto|..].
  - intros _ [? _] Hr _ ->. simpl in Hr. congruence.
  - intros [? _] _ _ Hr <-. simpl in Hr. congruence.
  - intros [] [] ? ? [= -> [-> ->]%IH]; auto.
Qed.

Lemma escape_cases b : escape b = [backslash; b] \/ escape b = [b] /\ b <> quote /\ b <> backslash.
Proof. destruct b; auto; right; easy. Qed.

Lemma quoted_once r r' t :
  forall u, flat_map escape t ++ quote :: r = flat_map escape u ++ quote :: r' -> t = u /\ r = r'.
Proof.
  induction t as [|a t IH]; intros [|b u]; cbn [flat_map]; try destruct (escape_cases a) as [-> | (-> & ? & ?)];
    try destruct (escape_cases b) as [-> | (-> & ? & ?)]; simpl; try discriminate; try (intuition congruence);
    intros [= -> [-> ->]%IH]; auto.
Qed.

Lemma bare_begins ends t r : spelled ends (Bare t) = true -> begins (fun b => negb (ends b)) (t ++ r) = true.
Proof. destruct t; [easy|]. unfold spelled. cbn [forallb]. rewrite !andb_true_iff. tauto. Qed.

Lemma bare_has_no_end ends t : spelled ends (Bare t) = true -> forallb (fun b => negb (ends b)) t = true.
Proof. unfold spelled. rewrite !andb_true_iff. tauto. Qed.

(** After a bare word may come more bytes of its kind, as "->" does after a label. *)
Lemma word_once ends suffix w :
  ends quote = true -> forallb (fun b => negb (ends b)) suffix = true ->
  reads_once (spelled ends) (fun w => print_word w ++ suffix) (begins ends) w.
Proof.
  intros Hquote Hsuffix v r r' Hw Hv Hr Hr'. destruct w as [t|t], v as [u|u]; cbn [print_word].
  - intros [->%app_inv_tail ->]%(run_once ends); auto; rewrite forallb_app, Hsuffix, bare_has_no_end; auto.
  - rewrite <- app_assoc. intros Htext. apply (bare_begins _ _ (suffix ++ r)) in Hw. rewrite Htext in Hw. simpl in Hw.
    now rewrite Hquote in Hw.
  - rewrite <- (app_assoc u). intros Htext. apply (bare_begins _ _ (suffix ++ r')) in Hv. rewrite <- Htext in Hv.
    simpl in Hv. now rewrite Hquote in Hv.
  - simpl. rewrite <- !app_assoc. intros [= [-> ->%app_inv_head]%quoted_once]. auto.
Qed.

Lemma name_once w : reads_once spelled_name print_word (begins ends_name) w.
Proof.
  intros v r r' [? _]%andb_prop [? _]%andb_prop ? ? ?. apply (word_once ends_name []); rewrite ?app_nil_r; auto.
Qed.

Definition starts_word b := match b with x22 => true | "-"%byte => false | _ => negb (ends_name b) end.

Lemma name_begins w r : spelled_name w = true -> begins starts_word (print_word w ++ r) = true.
Proof.
  destruct w as [t|]; [|reflexivity]. intros [Hfirst%(bare_begins _ _ []) Hdash]%andb_prop.
  destruct t as [|b t]; [easy|]. destruct b; try reflexivity; discriminate.
Qed.

(** ** Items and processes *)

Definition ends_item b := match b with " " | "," | ")" | ":" | x0a => true | _ => false end%byte.
Definition ends_group b := match b with "^"%byte => true | _ => ends_item b end.
Definition ends_word b := match b with "("%byte => true | _ => ends_group b end.
Definition starts_item b := match b with "("%byte => true | _ => starts_word b end.

Definition after_process t :=
  match t with " "%byte :: rest => negb (begins starts_item rest) | _ => begins ends_item t end.

Definition plain_item := good_item (fun _ => true).
Definition plain_process (P : process) := present P && forallb plain_item P.

Definition print_group (components : list process) : text :=
  match components with [] => [] | _ => "(" ++ joined ", " print_process components ++ ")" end.
Definition print_power := if_present (fun digits : text => "^" ++ digits).

Lemma print_item_parts name components power r :
  print_item (Item name components power) ++ r = if_present print_word name ++ print_group components ++
    print_power power ++ r.
Proof. cbn [print_item]. rewrite <- !app_assoc. reflexivity. Qed.

Lemma plain_item_parts name components power :
  plain_item (Item name components power) = true ->
  if_any spelled_name name = true /\ forallb plain_process components = true /\ if_any (fun t =>
    spelled_name (Bare t)) power = true.
Proof.
  intros [[? Hcomponents]%andb_prop Hpower]%andb_prop. split; [destruct name; auto|]. split.
  - rewrite forallb_forall in *. intros P [? _]%Hcomponents%andb_prop. assumption.
  - destruct power; [apply andb_prop in Hpower as [? _]|]; auto.
Qed.

Lemma item_begins i r : plain_item i = true -> begins starts_item (print_item i ++ r) = true.
Proof.
  destruct i as [[w|] components power]; rewrite print_item_parts; [|now destruct components].
  intros [Hw _]%plain_item_parts. eapply begins_weaken; [apply name_begins, Hw | intros []; auto].
Qed.

Lemma optional_name_once name : reads_once (if_any spelled_name) (if_present print_word) (begins ends_word) name.
Proof.
  assert (Hclash : forall w r, spelled_name w = true -> begins ends_word (print_word w ++ r) <> true).
  { intros w r Hw%(name_begins _ r). destruct (_ ++ r) as [|[]]; easy. }
  intros other r r' Hw Hv Hr Hr'. destruct name as [w|], other as [v|]; cbn [if_present app].
  - intros [-> ->]%name_once; auto; (eapply begins_weaken; [eassumption | intros []; auto]).
  - intros <-. edestruct Hclash; eassumption.
  - intros ->. edestruct Hclash; eassumption.
  - auto.
Qed.

Lemma process_once_if P :
  Forall (reads_once plain_item print_item (begins ends_item)) P ->
    reads_once plain_process print_process after_process P.
Proof.
  apply joined_once; [reflexivity | intros [|[]]; auto|]. intros i t Hi.
  change (negb (begins starts_item (print_item i ++ t)) = false). rewrite item_begins; auto.
Qed.

Lemma group_once components :
  Forall (reads_once plain_process print_process after_process) components ->
  reads_once (forallb plain_process) print_group (begins ends_group) components.
Proof.
  intros Hall others r r' ? ? Hr Hr'.
  destruct components as [|P rest], others as [|Q more]; unfold print_group; rewrite <- ?app_assoc.
  - auto.
  - intros Htext. cbn [app] in Htext. now rewrite Htext in Hr.
  - intros Htext. cbn [app] in Htext. now rewrite <- Htext in Hr'.
  - intros Htext%app_inv_head.
    apply (joined_once plain_process _ _ after_process (begins (Byte.eqb ")"))) in Htext as [-> [= ->]]; auto.
    intros [|b t]; [easy|]. intros <-%byte_dec_bl. reflexivity.
Qed.

Lemma power_once power : reads_once (if_any (fun t => spelled_name (Bare t))) print_power (begins ends_item) power.
Proof.
  intros other r r' ? ? Hr Hr'. destruct power as [t|], other as [u|]; cbn [print_power if_present app].
  - intros [= [[= ->] ->]%(name_once (Bare t) (Bare u))]; auto; (eapply begins_weaken; [eassumption | intros []; auto]).
  - now intros <-.
  - now intros ->.
  - auto.
Qed.

Lemma item_once i : reads_once plain_item print_item (begins ends_item) i.
Proof.
  assert (Hpower : forall power r, begins ends_item r = true -> begins ends_group (print_power power ++ r) = true).
  { intros [] r ?; [reflexivity|]. eapply begins_weaken; [eassumption | intros []; auto]. }
  assert (Hgroup : forall components r, begins ends_group r = true ->
    begins ends_word (print_group components ++ r) = true).
  { intros [] r ?; [|reflexivity]. eapply begins_weaken; [eassumption | intros []; auto]. }
  induction i as [name components power IH] using item_induction.
  intros [] r r' (? & ? & ?)%plain_item_parts (? & ? & ?)%plain_item_parts ? ?. rewrite !print_item_parts.
  intros [-> [-> [-> ->]%power_once]%(group_once _ (Forall_impl _ process_once_if IH))]%optional_name_once; auto.
Qed.

Lemma process_once P : reads_once plain_process print_process after_process P.
Proof. apply process_once_if, Forall_forall. auto using item_once. Qed.

(** ** Lines. Each begins with what reads as a process. *)

Definition word_item w := Item (Some w) [] None.

Definition opening l : process :=
  match l with
  | States_line states => map word_item (Bare "states" :: states)
  | Final_line states => map word_item (Bare "final" :: states)
  | Start_line P => word_item (Bare "start") :: P
  | Constant_line (name, _) => map word_item [Bare "constant"; name]
  | Rule_line r => source r
  | Claim_line c => map word_item [Bare "claim"; claim_name c]
  end.

Definition closing l (r : text) : text :=
  match l with
  | Constant_line (name, components) =>
    " = " ++ print_item (Item None components None) ++ " " ++ print_word name ++ newline ++ r
  | Rule_line rule => " -" ++ (print_word (label rule) ++ "->") ++ " " ++ print_process (target rule) ++ newline ++ r
  | Claim_line c =>
    ": " ++ print_process (left_side c) ++ print_mark (expected c) ++ print_process (right_side c) ++ newline ++ r
  | _ => newline ++ r
  end.

Definition plain_line l :=
  plain_process (opening l) &&
  match l with
  | Start_line P => present P
  | Constant_line (_, components) => plain_item (Item None components None)
  | Rule_line r => spelled ends_label (label r) && plain_process (target r)
  | Claim_line c => plain_process (left_side c) && plain_process (right_side c)
  | _ => true
  end.

Lemma print_words first others :
  print_process (map word_item (first :: others)) = print_word first ++ flat_map (fun w => " " ++ print_word w) others.
Proof.
  assert (Hword : forall w, print_item (word_item w) = print_word w) by (intros; apply app_nil_r).
  unfold print_process, joined. cbn [map]. rewrite Hword, !flat_map_concat_map, map_map. do 2 f_equal.
  apply map_ext. intros. rewrite Hword. reflexivity.
Qed.

Lemma print_line_parts l r : plain_line l = true -> print_line l ++ r = print_process (opening l) ++ closing l r.
Proof.
  intros [_ Hl]%andb_prop.
  destruct l as [| |[|first P]|[]| |]; try discriminate; cbn [print_line opening closing]; rewrite ?print_words;
    unfold print_states, print_constant, print_rule, print_claim; [| |unfold print_process, joined|..]; cbn [flat_map];
    rewrite <- !app_assoc; reflexivity.
Qed.

Lemma word_items_injective ws : forall vs, map word_item ws = map word_item vs -> ws = vs.
Proof. induction ws as [|w ws IH]; intros [|v vs]; try easy. intros [= -> ->%IH]. reflexivity. Qed.

Lemma line_once l : reads_once plain_line print_line (fun _ => true) l.
Proof.
  assert (Hclosing : forall l r, after_process (closing l r) = true) by (intros [| | |[]| |]; reflexivity).
  assert (Hmark : forall mark r, after_process (print_mark mark ++ r) = true) by (intros [[]|]; reflexivity).
  intros k r r' Hl Hk _ _. rewrite !print_line_parts by assumption.
  apply andb_prop in Hl as [? Hl], Hk as [? Hk]. intros [Hopening Hrest]%process_once; auto. revert Hopening Hrest.
  destruct l as [| | |[]|[P a Q]|[c P mark Q]], k as [| | |[]|[P' a' Q']|[c' P' mark' Q']]; try discriminate;
    cbn [opening closing source label target claim_name left_side expected right_side] in *.
  1, 2: intros [= ->%word_items_injective] [= ->]; auto.
  - intros [= ->] [= ->]. auto.
  - intros [= ->] [[= ->] ->%app_inv_head%app_inv_head%app_inv_head]%app_inv_head%item_once; auto.
  - apply andb_prop in Hl as [], Hk as [].
    intros -> [-> [-> [= ->]]%app_inv_head%process_once]%app_inv_head%(word_once ends_label); auto.
  - apply andb_prop in Hl as [], Hk as []. intros [= ->] [-> Hrest]%app_inv_head%process_once; auto.
    assert (mark = mark') as -> by (destruct mark as [[]|], mark' as [[]|]; reflexivity || discriminate).
    apply app_inv_head, process_once in Hrest as [-> [= ->]]; auto.
Qed.

(** ** Statements *)

Lemma forallb_weaken {A} (test weaker : A -> bool) l :
  forallb test l = true -> (forall a, In a l -> test a = true -> weaker a = true) -> forallb weaker l = true.
Proof. rewrite !forallb_forall. auto. Qed.

Lemma good_item_plain fits i : good_item fits i = true -> plain_item i = true.
Proof.
  unfold plain_item. induction i as [name components power IH] using item_induction. cbn [good_item].
  rewrite !andb_true_iff.
  intros [[? Hcomponents] ?]. repeat split; auto. apply (forallb_weaken _ _ _ Hcomponents). intros P HP.
  rewrite !andb_true_iff.
  intros [[? Hitems] _]. repeat split; auto. apply (forallb_weaken _ _ _ Hitems). rewrite Forall_forall in IH.
  exact (proj1 (Forall_forall _ _) (IH _ HP)).
Qed.

Lemma good_process_plain fits P : good_process fits P = true -> plain_process P = true.
Proof.
  unfold plain_process. intros [[-> Hitems]%andb_prop _]%andb_prop. apply (forallb_weaken _ _ _ Hitems).
  eauto using good_item_plain.
Qed.

Lemma words_plain first others :
  forallb spelled_name (first :: others) = true -> plain_process (map word_item (first :: others)) = true.
Proof.
  intros Hall. change (forallb plain_item (map word_item (first :: others)) = true). rewrite forallb_forall in *.
  intros ? (w & <- & Hw%Hall)%in_map_iff. unfold plain_item, word_item. cbn [good_item]. rewrite Hw. reflexivity.
Qed.

Lemma lines_plain s : well_formed s = true -> forallb plain_line (lines s) = true.
Proof.
  assert (Hstates : forall keyword states, spelled_name keyword = true -> forallb (good_state s) states = true ->
    plain_process (map word_item (keyword :: states)) = true).
  { intros keyword states Hkeyword Hall. apply words_plain. cbn [forallb]. rewrite Hkeyword.
    apply (forallb_weaken _ _ _ Hall). intros w _ [? _]%andb_prop. assumption. }
  assert (Hnamed : forall keyword w, spelled_name keyword = true -> spelled_name w = true ->
    plain_process (map word_item [keyword; w]) = true).
  { intros keyword w Hkeyword Hw. apply words_plain. cbn [forallb]. rewrite Hkeyword, Hw. reflexivity. }
  unfold well_formed, lines. rewrite !forallb_app, !andb_true_iff.
  intros [[[[[[[[[Hselectors _] Hfinals] Hstart] Hconstants] _] Hrules] Hclaims] _] _].
  repeat split; apply forallb_forall; unfold plain_line.
  - destruct (selectors s); [easy|]. intros ? [<- | []]. cbn [opening]. rewrite Hstates; auto.
  - destruct (finals s); [|easy]. intros ? [<- | []]. cbn [opening]. rewrite Hstates; auto.
  - destruct (start s); [|easy]. intros ? [<- | []]. apply good_process_plain, andb_prop in Hstart as [-> Hitems].
    rewrite andb_true_r. exact Hitems.
  - rewrite forallb_forall in Hconstants.
    intros ? ([] & <- & [[? ?%good_item_plain]%andb_prop _]%Hconstants%andb_prop)%in_map_iff.
    cbn [opening]. rewrite Hnamed; auto.
  - rewrite forallb_forall in Hrules. intros ? (r & <- & Hr%Hrules)%in_map_iff. unfold good_rule in Hr.
    rewrite !andb_true_iff in *.
    intuition eauto using good_process_plain.
  - rewrite forallb_forall in Hclaims. intros ? (c & <- & Hc%Hclaims)%in_map_iff. unfold good_claim in Hc.
    cbn [opening].
    rewrite !andb_true_iff in *. intuition eauto using good_process_plain.
Qed.

Lemma header_once n r e n' r' e' t t' :
  print_header n r e ++ t = print_header n' r' e' ++ t' -> (n, r, e, t) = (n', r', e', t').
Proof.
  unfold print_header. rewrite <- !app_assoc. intros Htext%app_inv_head.
  assert (n = n') as -> by (destruct n, n'; reflexivity || discriminate). do 3 apply app_inv_head in Htext.
  assert (r = r') as -> by (destruct r, r'; reflexivity || discriminate). do 3 apply app_inv_head in Htext.
  assert (e = e') as -> by (destruct e, e'; reflexivity || discriminate). do 2 apply app_inv_head in Htext. congruence.
Qed.

Theorem print_injective s other :
  well_formed s = true -> well_formed other = true -> print s = print other -> s = other.
Proof.
  intros Hs%lines_plain Hother%lines_plain. rewrite !print_lines. intros [= Hn Hr He Hlines]%header_once.
  rewrite <- (assemble_lines s), <- (assemble_lines other), Hn, Hr, He. f_equal.
  apply (repeated_once plain_line print_line [] (fun _ => true) (fun t => negb (present t))) with (r := []) (r' := []);
    auto.
  - intros l t Hl. cbn [app]. rewrite print_line_parts by assumption. destruct (print_process _); [|reflexivity].
    destruct l as [| | |[]| |]; reflexivity.
  - apply Forall_forall. auto using line_once.
  - rewrite !app_nil_r. exact Hlines.
Qed.
