(** The checker, and the theorem that it is sound. *)

From Soundness Require Import CheckProof Bytes.
From Soundness Require Import Lines Printing Parser Canonical Names Translate Meaning Faults.

(** Both lists are in the order of the claims' names. A proof that is left over makes the certificate invalid. *)
Fixpoint match_proofs (claims : list claim) (proofs : list (text * written_proof)) :=
  match claims, proofs with
  | [], [] => Some []
  | [], _ => None
  | c :: others, (name, proof) :: later =>
    if same_text name (spelling (claim_name c)) then option_map (cons (c, Some proof)) (match_proofs others later)
    else option_map (cons (c, None)) (match_proofs others proofs)
  | c :: others, [] => option_map (cons (c, None)) (match_proofs others [])
  end.

Definition judge s n m prepared_model first_store (c : claim) (proof : option written_proof) :=
  match proof, number_config n (configuration_of s (left_side c)),
    number_config n (configuration_of s (right_side c)) with
  | None, _, _ => NoProof
  | Some proof, Some one, Some other =>
    match run (check_proof m prepared_model one other proof) first_store with
    | Done are_alike _ => Proved (if are_alike then Equivalent else Inequivalent)
    | Failed why => Rejected (name_of_fault why)
    end
  | _, _, _ => Rejected (name_of_fault Internal)
  end.

Definition read_statement (t : text) : text + statement :=
  match parse t with
  | None => inl "the statement cannot be parsed"
  | Some s =>
    if negb (is_within_limits s) then inl "the statement is past a limit"
    else if negb (well_formed s) then inl "the statement is not well formed"
    else if prints_as s t && is_canonical s then inr s
    else inl "the statement is not in its canonical form"
  end.

(** [proofs] is the format version, in one byte, and then the certificate's list of proofs. *)
Definition check (t proofs : text) : text + list (claim * outcome) :=
  match read_statement t with
  | inl why => inl why
  | inr s =>
    let n := names_in s in
    match translate s n, option_map (match_proofs (claims s)) (read_proofs proofs) with
    | None, _ => inl "the rules of the statement are not in their canonical order"
    | _, None => inl "the proofs cannot be decoded"
    | _, Some None => inl "a proof is out of order, or is of no claim of the statement"
    | Some m, Some (Some tasks) =>
      match run (prepare m) empty_store with
      | Failed why => inl (name_of_fault why)
      | Done prepared_model first_store =>
        inr (map (fun '(c, proof) => (c, judge s n m prepared_model first_store c proof)) tasks)
      end
    end
  end.

Lemma match_proofs_claims claims :
  forall proofs tasks, match_proofs claims proofs = Some tasks -> map fst tasks = claims.
Proof.
  induction claims as [|c others IH]; intros [|[name proof] later] tasks; cbn [match_proofs]; unfold option_map; intros;
    succeeds;
    simpl; f_equal; eauto.
Qed.

Lemma read_statement_spec t s : read_statement t = inr s -> statement_of t s.
Proof.
  unfold read_statement. destruct (parse t) as [parsed|]; [|easy]. destruct (is_within_limits parsed); [|easy].
  destruct (well_formed parsed) eqn:?; [|easy]. destruct (prints_as parsed t) eqn:Htext; [|easy].
  destruct (is_canonical parsed); [|easy].
  intros [= <-]. apply prints_as_spec in Htext as <-. repeat split; auto using print_injective.
Qed.

Lemma judge_spec s n m prepared_model first_store c proof v :
  are_faithful n -> translate s n = Some m -> run (prepare m) empty_store = Done prepared_model first_store ->
  judge s n m prepared_model first_store c proof = Proved v -> holds s c v.
Proof.
  intros Hn Hm Hprepare. unfold judge, holds. destruct proof as [proof|]; [|discriminate].
  destruct (number_config n (configuration_of s (left_side c))) eqn:Hleft; [|discriminate].
  destruct (number_config n (configuration_of s (right_side c))) eqn:Hright; [|discriminate].
  destruct (run (check_proof _ _ _ _ _) _) as [are_alike|] eqn:Hrun; [intros [= <-] | discriminate].
  apply check_proof_sound in Hrun; [|apply (translate_spec _ _ Hn _ Hm) | exact Hprepare].
  destruct are_alike; rewrite (equivalent_iff _ _ _ _ _ _ _ Hn Hm Hleft Hright); exact Hrun.
Qed.

Theorem check_is_sound : sound check.
Proof.
  intros t proofs outcomes. unfold check. destruct (read_statement t) as [|s] eqn:Hs; [discriminate|]. cbv zeta.
  generalize (names_faithful s). generalize (names_in s). intros n Hn.
  destruct (translate s n) as [m|] eqn:Hm; [|discriminate].
  destruct (read_proofs proofs); [cbn [option_map] | discriminate].
  destruct (match_proofs _ _) as [tasks|] eqn:Htasks; [|discriminate].
  destruct (run (prepare m) _) eqn:Hprepare; [intros [= <-] | discriminate]. exists s.
  split; [apply read_statement_spec, Hs|]. split.
  - rewrite <- (match_proofs_claims _ _ _ Htasks), map_map. apply map_ext. intros []. reflexivity.
  - intros c v ([? proof] & [= -> Hjudged] & _)%in_map_iff. eapply judge_spec; eassumption.
Qed.
