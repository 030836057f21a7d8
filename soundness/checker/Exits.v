(** The exits and the silent exits of each head of an automaton. *)

From Soundness Require Export Encoding Acceptance Sets.
From Soundness Require Import Summary.

(** The list holds every head that has a rule or is an alias. *)
Definition lists_heads (A : pda) (heads : list (N * N)) :=
  forall p X, (exists c, alias A p X = Some c) \/ (exists rule, In rule (rules A p X)) -> In (p, X) heads.

Section Exits.
  Variables (A : pda) (heads : list (N * N)) (usable : label -> bool).

  Definition right_sides p X : list config :=
    match alias A p X with Some c => [c] | None =>
      [] end ++ map snd (filter (fun rule => usable (fst rule)) (rules A p X)).

  Definition never_pops := forallb (fun '(p, X) => forallb (fun c => negb (is_empty (snd c))) (right_sides p X)) heads.

  Definition find_exits : option (N -> N -> list N) :=
    if never_pops then Some (fun _ _ => []) else
    let? s := summarise right_sides (map (fun '(p, X) => (p, [X])) heads) in Some (list_at (popped s)).

  Lemma right_sides_spec p X c :
    In c (right_sides p X) <-> alias A p X = Some c \/ exists l, usable l = true /\ In (l, c) (rules A p X).
  Proof.
    unfold right_sides. rewrite in_app_iff, in_map_iff. split.
    - intros [Halias | ([l ?] & <- & [? ?]%filter_In)]; [|eauto]. destruct (alias A p X); [|easy].
      destruct Halias as [-> | []]. auto.
    - intros [-> | (l & ? & ?)]; [simpl; auto|]. right. exists (l, c). rewrite filter_In. auto.
  Qed.

  Lemma find_exits_closed (P : label -> Prop) sets :
    find_exits = Some sets -> lists_heads A heads -> (forall l, P l -> usable l = true) -> closed_exits A P sets.
  Proof.
    intros Hsets Hheads HP p X q alpha r Hrule.
    assert (Hhead : In (p, X) heads) by (apply Hheads; destruct Hrule as [| (? & _ & ?)]; eauto).
    assert (Hside : In (q, alpha) (right_sides p X)) by (apply right_sides_spec; destruct Hrule as [| (? & ? & ?)];
      eauto).
    unfold find_exits in Hsets. destruct never_pops eqn:Hnever; succeeds.
    - unfold never_pops in Hnever. rewrite forallb_forall in Hnever. apply Hnever in Hhead.
      rewrite forallb_forall in Hhead. apply Hhead in Hside. destruct alpha; [easy | intros (? & [] & _)].
    - edestruct summarise_spec as (_ & Hstarts & Hclosed); [eassumption|].
      destruct (Hstarts p [X]) as [Hcalled _]; [apply in_map_iff; exists (p, X); auto|].
      pose proof (Hclosed _ _ _ _ Hcalled Hside) as Hsafe. clear - Hsafe. revert q Hsafe.
      induction alpha; simpl; [congruence|]. intros q [_ ?] (? & ? & ?). eauto.
  Qed.

  Lemma find_exits_silent sets p X q :
    find_exits = Some sets -> (forall l, usable l = true -> l = Tau) ->
    (forall p X c, alias A p X = Some c -> rules A p X = []) -> In q (sets p X) -> reads A (p, [X]) [] (q, []).
  Proof.
    unfold find_exits. intros Hsets Hsilent Hplain Hq. succeeds; [easy|].
    edestruct summarise_spec as ([Htrue _] & _); [eassumption|]. unfold list_at in Hq.
    destruct (get2 _ p X) eqn:Hentry; [|easy]. apply Htrue in Hentry as [_ Hruns]. apply Hruns in Hq.
    clear - Hq Hsilent Hplain.
    induction Hq as [|r Y t alpha beta c Hside _ IH]; [constructor|]. apply right_sides_spec in Hside.
    apply (reads_more A r Y [] t alpha); [|assumption].
    destruct Hside as [? | (l & ->%Hsilent & Hrule)]; [constructor; assumption|].
    apply replaces_rule with Tau; auto. destruct (alias A r Y) eqn:Halias; [|reflexivity].
    now rewrite (Hplain _ _ _ Halias) in Hrule.
  Qed.
End Exits.
