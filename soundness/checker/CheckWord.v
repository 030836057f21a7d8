(** Word: decides whether a word is accepted, by a summary of the automaton whose states also count the letters read. *)

From Soundness Require Export Acceptance Sets.
From Soundness Require Import Summary.

(** Two numbers in one: the bits of the first, each after a 1, then a 0, and then the second. *)
Fixpoint join_bits (p q : positive) :=
  match p with xH => q~0 | p~0 => (join_bits p q)~0~1 | p~1 => (join_bits p q)~1~1 end%positive.

Fixpoint split_bits (r : positive) : positive * positive :=
  match r with
  | q~0 => (1, q)
  | r~0~1 => let (p, q) := split_bits r in (p~0, q)
  | r~1~1 => let (p, q) := split_bits r in (p~1, q)
  | _ => (1, 1)
  end%positive.

Definition join (p i : N) := Npos (join_bits (N.succ_pos p) (N.succ_pos i)).
Definition unjoin (n : N) :=
  match n with Npos r => let (p, i) := split_bits r in (Pos.pred_N p, Pos.pred_N i) | _ => (0, 0)%N end.

Lemma unjoin_join p i : unjoin (join p i) = (p, i).
Proof.
  assert (Hbits : forall p q, split_bits (join_bits p q) = (p, q)) by (intros r q; induction r; simpl; rewrite ?IHr;
    reflexivity).
  simpl. rewrite Hbits, !N.pos_pred_succ. reflexivity.
Qed.

(** By final state if [final] is given, and otherwise by empty stack. *)
Definition accepted A (final : option (N -> bool)) c w :=
  match final with Some is_final => by_final_state A is_final c w | None => by_empty_stack A c w end.

Section Word.
  Variables (A : pda) (final : option (N -> bool)) (word : list N).

  Definition reading (letters : table N) state X : list config :=
    let (p, read) := unjoin state in
    match alias A p X with
    | Some (q, alpha) => [(join q read, alpha)]
    | None =>
      let coming := get letters read in
      flat_map (fun '(l, (q, alpha)) =>
        match l, coming with
        | Tau, _ => [(join q read, alpha)]
        | Letter a, Some b => if (a =? b)%N then [(join q (N.succ read), alpha)] else []
        | _, _ => []
        end) (rules A p X)
    end.

  Definition is_accepted (c : config) : option bool :=
    let letters := array_of word in
    let? s := summarise (reading letters) [(join (fst c) 0, snd c)] in
    let is_end (is_final : N -> bool) state := let (p, read) := unjoin state in negb (has letters read) && is_final p in
    Some match final with
         | Some is_final => existsb (is_end is_final) (emptied s ++ map fst (keys (popped s)))
         | None => existsb (is_end (fun _ => true)) (emptied s)
         end.

  Notation successors := (reading (array_of word)).

  Definition unread i := skipn (N.to_nat i) word.

  Lemma unread_spec i : unread i = match get (array_of word) i with Some a => a :: unread (N.succ i) | None => [] end.
  Proof.
    unfold unread. rewrite get_array, N2Nat.inj_succ. generalize (N.to_nat i).
    induction word as [|a w IH]; intros [|n]; try reflexivity. apply IH.
  Qed.

  Lemma all_read i : negb (has (array_of word) i) = true <-> unread i = [].
  Proof. unfold has. rewrite unread_spec. destruct (get _ i); easy. Qed.

  Lemma runs_read c d : runs successors c d -> forall p i, fst c = join p i ->
    exists q j u, fst d = join q j /\ unread i = u ++ unread j /\ reads A (p, snd c) u (q, snd d).
  Proof.
    induction 1 as [c | state X next alpha beta d Hnext _ IH]; intros p i Hp;
      [exists p, i, []; auto using reads_nothing|].
    cbn [fst snd] in *. subst state.
    assert (exists r k v, next = join r k /\ unread i = v ++ unread k /\
      replaces A p X v (r, alpha)) as (r & k & v & Hr & -> & ?).
    { unfold reading in Hnext. rewrite unjoin_join in Hnext. destruct (alias A p X) as [[r ?]|] eqn:Halias.
      - destruct Hnext as [[= <- <-] | []]. exists r, i, []. auto using replaces_alias.
      - apply in_flat_map in Hnext as ([[|a|] [r ?]] & Hrule & Hnext); [| |easy].
        + destruct Hnext as [[= <- <-] | []]. exists r, i, []. eauto using replaces_rule.
        + rewrite (unread_spec i). destruct (get _ i) as [b|]; [|easy]. destruct (N.eqb_spec a b); [subst b | easy].
          destruct Hnext as [[= <- <-] | []]. exists r, (N.succ i), [a]. eauto using replaces_rule. }
    destruct (IH _ _ Hr) as (q & j & u & ? & -> & ?). exists q, j, (v ++ u). eauto using reads_more, app_assoc.
  Qed.

  Lemma reads_run c u d : reads A c u d -> forall i, unread i = u ->
    exists j, unread j = [] /\ runs successors (join (fst c) i, snd c) (join (fst d) j, snd d).
  Proof.
    induction 1 as [c | p X v q alpha beta w d Hrule _ IH]; intros i Hi; [eauto using runs_refl|]. cbn [fst snd] in *.
    assert (exists k, unread k = w /\ In (join q k, alpha) (successors (join p i) X)) as (k & (j & ? & ?)%IH & ?);
      [|eauto using runs_more].
    unfold reading. rewrite unjoin_join. inversion Hrule as [? Halias | l ? ? Halias Hin Hl]; subst; rewrite Halias.
    - exists i. simpl. auto.
    - setoid_rewrite in_flat_map. destruct l as [|a|]; [| |easy]; injection Hl as <-.
      + exists i. split; [assumption|]. eexists. split; [exact Hin | apply in_eq].
      + rewrite unread_spec in Hi. destruct (get _ i); [injection Hi as -> Hi | easy]. exists (N.succ i).
        split; [assumption|].
        eexists. split; [exact Hin|]. simpl. rewrite N.eqb_refl. apply in_eq.
  Qed.

  Theorem is_accepted_spec c yes : is_accepted c = Some yes -> yes = true <-> accepted A final c word.
  Proof.
    destruct c as [p alpha]. unfold is_accepted. cbn [fst snd]. destruct (summarise _ _) as [s|] eqn:Hs; [|easy].
    apply summarise_spec in Hs as [[Hheads Hemptied] Hcomplete]. intros [= <-].
    assert (Hreads : forall state beta, is_reached successors [(join p 0, alpha)] (state, beta) ->
      negb (has (array_of word) (snd (unjoin state))) = true -> reads A (p, alpha) word (fst (unjoin state), beta)).
    { intros state beta (? & [<- | []] & Hruns).
    destruct (runs_read _ _ Hruns p 0%N eq_refl) as (q & j & u & Hq & Hu & ?).
      cbn [fst snd] in *. rewrite Hq, unjoin_join, all_read. simpl. intros Hj. rewrite Hj, app_nil_r in Hu. subst u.
      assumption. }
    assert (Hsafe : forall q beta, reads A (p, alpha) word (q, beta) ->
      exists j, negb (has (array_of word) j) = true /\ safe s (fun r => In r (emptied s)) (join q j) beta).
    { intros q beta Hword. destruct (reads_run _ _ _ Hword 0%N eq_refl) as (j & ? & Hruns). exists j. rewrite all_read.
      split; [assumption|]. apply (reached_is_safe _ _ _ (join q j, beta) Hcomplete). eexists.
      split; [apply in_eq | exact Hruns]. }
    destruct final as [is_final|]; rewrite existsb_exists; split.
    - intros (state & Hstate & Hend).
      assert (exists beta, is_reached successors [(join p 0, alpha)] (state, beta)) as [beta Hrun].
      { apply in_app_or in Hstate as [? | ([? X] & <- & [? [[? ?] _]%Hheads]%keys_spec)%in_map_iff]; eauto. }
      specialize (Hreads _ _ Hrun). destruct (unjoin state) as [q j]. succeeds. exists q, beta. auto.
    - intros (q & beta & (j & Hj & Hstack)%Hsafe & Hq). exists (join q j). rewrite unjoin_join, Hj, Hq, in_app_iff.
      split; [|reflexivity]. destruct beta as [|X]; [auto|]. destruct Hstack as [Hcalled _]. right. apply in_map_iff.
      exists (join q j, X). rewrite keys_spec. unfold is_called in Hcalled. destruct (get2 _ _ _); [eauto | easy].
    - intros (state & Hrun%Hemptied & Hend). specialize (Hreads _ _ Hrun). destruct (unjoin state) as [q j]. succeeds.
      exists q. auto.
    - intros (q & (j & Hj & ?)%Hsafe). exists (join q j). rewrite unjoin_join, Hj. auto.
  Qed.
End Word.
