(** Word: the fixpoint by which the checker decides whether a word is accepted is exact. *)

From Soundness Require Import Acceptance.

Section Summary.
  Context {state : Type} (successor : state -> N -> state -> list N -> Prop).
  Variable start : state * list N.

  Inductive runs : state * list N -> state * list N -> Prop :=
  | runs_refl c : runs c c
  | runs_more s X t alpha beta c : successor s X t alpha -> runs (t, alpha ++ beta) c -> runs (s, X :: beta) c.

  (** The owner, a head or else the start, can reach this state with this stack in place of its own. *)
  Inductive item : option (state * N) -> state -> list N -> Prop :=
  | item_start : item None (fst start) (snd start)
  | item_call owner s X beta t alpha : item owner s (X :: beta) -> successor s X t alpha -> item (Some (s, X)) t alpha
  | item_return owner s X beta t : item owner s (X :: beta) -> item (Some (s, X)) t [] -> item owner t beta.

  Definition emptied t := item None t [].
  Definition reached t := emptied t \/ exists owner X beta, item owner t (X :: beta).

  Lemma runs_trans c d e : runs c d -> runs d e -> runs c e.
  Proof. induction 1; eauto using runs_more. Qed.

  Lemma runs_above below c d : runs c d -> runs (fst c, snd c ++ below) (fst d, snd d ++ below).
  Proof. induction 1; simpl in *; [constructor|]. rewrite <- app_assoc in *. eauto using runs_more. Qed.

  Definition origin owner := match owner with Some (s, X) => (s, [X]) | None => start end.

  Lemma item_runs owner t beta : item owner t beta -> runs (origin owner) (t, beta).
  Proof.
    induction 1 as [| | owner s X beta t _ Hcall _ Hpop]; simpl.
    - destruct start. constructor.
    - eapply runs_more; [eassumption|]. rewrite app_nil_r. constructor.
    - exact (runs_trans _ _ _ Hcall (runs_above beta _ _ Hpop)).
  Qed.

  Lemma item_reachable owner t beta : item owner t beta -> exists below, runs start (t, beta ++ below).
  Proof.
    induction 1 as [| owner s X beta t alpha _ [below ?] | owner s X beta t _ [below Hcall] Hpop _].
    - exists []. rewrite app_nil_r. destruct start. constructor.
    - exists (beta ++ below). eapply runs_trans; [eassumption|]. simpl. eauto using runs.
    - exists below. exact (runs_trans _ _ _ Hcall (runs_above (beta ++ below) _ _ (item_runs _ _ _ Hpop))).
  Qed.

  (** What lies below an owner's symbol: the rests of the items that wait for it. *)
  Inductive waiting : option (state * N) -> list N -> Prop :=
  | waiting_start : waiting None []
  | waiting_call owner s X beta below :
      item owner s (X :: beta) -> waiting owner below -> waiting (Some (s, X)) (beta ++ below).

  Definition summarised (c : state * list N) :=
    match c with
    | (t, []) => emptied t
    | (t, X :: rest) => exists owner beta below, item owner t (X :: beta) /\ waiting owner below /\ rest = beta ++ below
    end.

  Lemma item_summarised owner below t :
    waiting owner below -> forall beta, item owner t beta -> summarised (t, beta ++ below).
  Proof.
    induction 1 as [|? ? ? ? ? ? ? IH]; intros [|Y rest] ?; [| | apply IH |]; simpl; eauto 8 using waiting, item_return.
  Qed.

  Lemma runs_summarised c : runs start c -> summarised c.
  Proof.
    assert (Hstart : summarised start).
    { pose proof (item_summarised _ _ _ waiting_start _ item_start) as Hitem.
      rewrite app_nil_r, <- surjective_pairing in Hitem. exact Hitem. }
    enough (forall d, runs d c -> summarised d -> summarised c) by eauto.
    induction 1 as [|s X t alpha rest c ? _ IH]; [auto|]. intros (owner & beta & below & ? & ? & ->).
    apply IH, item_summarised with (Some (s, X)); eauto using waiting_call, item_call.
  Qed.

  Theorem emptied_exact t : emptied t <-> runs start (t, []).
  Proof. split; [apply item_runs | apply (runs_summarised (t, []))]. Qed.

  Theorem reached_exact t : reached t <-> exists beta, runs start (t, beta).
  Proof.
    split.
    - intros [Hitem | (owner & X & beta & Hitem)]; destruct (item_reachable _ _ _ Hitem); eauto.
    - intros [[|X rest] Hrun%runs_summarised]; [left; assumption|].
      destruct Hrun as (owner & beta & _ & ? & _). right. eauto.
  Qed.
End Summary.

Section Word.
  Variable M : pda.

  (** Each state is paired with the letters that are left. The checker counts those read instead. *)
  Definition reading (s : N * list N) X (t : N * list N) alpha :=
    exists u, replaces M (fst s) X u (fst t, alpha) /\ snd s = u ++ snd t.

  Definition word_empties (c : config) w := exists q, emptied reading ((fst c, w), snd c) (q, []).
  Definition word_reaches (final : N -> bool) (c : config) w :=
    exists q, reached reading ((fst c, w), snd c) (q, []) /\ final q = true.

  Lemma runs_iff_reads p alpha w q beta :
    runs reading ((p, w), alpha) ((q, []), beta) <-> reads M (p, alpha) w (q, beta).
  Proof.
    split.
    - enough (forall c d, runs reading c d -> snd (fst d) = [] ->
                reads M (fst (fst c), snd c) (snd (fst c)) (fst (fst d), snd d)) as Hall
        by (intros Hrun; exact (Hall _ _ Hrun eq_refl)).
      induction 1 as [|s X t gamma rest d (u & ? & Hu)]; simpl in *; [intros ->; constructor|].
      rewrite Hu. eauto using reads_more.
    - enough (forall c v d, reads M c v d -> runs reading ((fst c, v), snd c) ((fst d, []), snd d)) as Hall
        by apply (Hall (p, alpha) w (q, beta)).
      induction 1 as [|? ? u]; [constructor|]. eapply runs_more; [exists u|eassumption]. auto.
  Qed.

  Theorem word_empties_exact c w : word_empties c w <-> by_empty_stack M c w.
  Proof. destruct c. split; intros [q Hq]; exists q; rewrite emptied_exact, runs_iff_reads in *; assumption. Qed.

  Theorem word_reaches_exact final c w : word_reaches final c w <-> by_final_state M final c w.
  Proof.
    destruct c. split.
    - intros (q & [beta ?%runs_iff_reads]%reached_exact & ?). exists q, beta. auto.
    - intros (q & beta & ?%runs_iff_reads & ?). exists q. rewrite reached_exact. eauto.
  Qed.
End Word.
