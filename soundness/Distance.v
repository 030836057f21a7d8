(** Distance: terms that a valid table puts at different distances from a goal are not bisimilar. *)

From Soundness Require Import Terms Signatures.

Inductive goal := Action (l : label) | Deadlock.

(** The entry for a head and an end. The end [None] is the goal, and the entry [None] is infinite. *)
Definition table := head -> option nat -> option nat.

Definition cost l := match l with Tau => 0 | _ => 1 end.

Section Distance.
  Variables (G : grammar) (aim : goal).

  Definition meets f := match aim with Action l => exists r, In (l, r) (G f) | Deadlock => G f = [] end.

  (** A head with silent rules alone and no entry could loop for ever, and so be bisimilar to a deadlock. *)
  Definition no_hidden_deadlock (T : table) :=
    G Nil = [] /\ forall f, G f = [] \/ (exists l r, In (l, r) (G f) /\ l <> Tau) \/ exists e n, T f e = Some n.

  Definition visible_goal T := match aim with Action l => l <> Tau | Deadlock => no_hidden_deadlock T end.

  (** The number [d(t, e)] of spec.md is the least [n] with [route T t e n]. *)
  Inductive route (T : table) : term -> option nat -> nat -> Prop :=
  | route_variable x : route T (Var x) (Some x) 0
  | route_met f ts : meets f -> route T (App f ts) None 0
  | route_goal f ts n : T f None = Some n -> route T (App f ts) None n
  | route_argument f ts i m e n :
      T f (Some i) = Some m -> route T (argument ts i) e n -> route T (App f ts) e (m + n).

  (** The tables that a list of ways gives. The checker sets one entry at a time, by the least [n].
      Here any number may be set at once, because there is a head [Exit p] for every number [p]. *)
  Inductive by_ways : table -> Prop :=
  | no_ways : by_ways (fun _ _ => None)
  | Way T T' :
      by_ways T ->
      (forall f e, T' f e = T f e \/ exists l r n, In (l, r) (G f) /\ route T r e n /\ T' f e = Some (cost l + n)) ->
      by_ways T'.

  Definition is_least (T : table) :=
    forall f l r e n, In (l, r) (G f) -> route T r e n ->
    (e = None /\ meets f) \/ exists m, T f e = Some m /\ m <= cost l + n.

  Definition valid_table T := visible_goal T /\ by_ways T /\ is_least T.

  (** [d(s, goal) < d(t, goal)], where the latter may be infinite. *)
  Definition closer T s t := exists n, route T s None n /\ forall m, route T t None m -> n < m.

  (** A path with [n] visible moves. *)
  Inductive path : term -> nat -> term -> Prop :=
  | path_nil s : path s 0 s
  | path_cons s (l : label) t n u : move G s l t -> path t n u -> path s (cost l + n) u.

  Definition at_goal t := match t with App f _ => meets f | Var _ => False end.

  Definition arrives (sigma : nat -> term) t e n :=
    exists u, path t n u /\ match e with Some x => u = sigma x | None => at_goal u end.

  Lemma path_trans s m t n u : path s m t -> path t n u -> path s (m + n) u.
  Proof. induction 1; intros; [assumption|]. rewrite <- Nat.add_assoc. eauto using path. Qed.

  Lemma path_after_silently s t n u : silently (move G) s t -> path t n u -> path s n u.
  Proof. induction 1 as [|s r t Hmove _ IH]; intros; [|apply (path_cons s Tau r)]; auto. Qed.

  Definition is_real (T : table) := forall f e n ts, T f e = Some n -> arrives (argument ts) (App f ts) e n.

  Lemma route_is_real T t e n : is_real T -> route T t e n -> forall sigma, arrives sigma (substitute sigma t) e n.
  Proof.
    intros Hreal. induction 1 as [| | f ts n Hentry | f ts i m e n Hentry _ IH]; intros sigma.
    1, 2: eexists; split; [apply path_nil | easy].
    - exact (Hreal _ _ _ _ Hentry).
    - destruct (Hreal _ _ _ (map (substitute sigma) ts) Hentry) as (u & Hpath & ->), (IH sigma) as (v & ? & ?).
      rewrite argument_map in Hpath. exists v. eauto using path_trans.
  Qed.

  Lemma ways_are_real T : by_ways T -> is_real T.
  Proof.
    induction 1 as [|T T' _ IH Hentries]; intros f e m ts; [discriminate|].
    destruct (Hentries f e) as [-> | (l & r & n & Hrule & Hroute & ->)]; [apply IH|]. intros [= <-].
    destruct (route_is_real _ _ _ _ IH Hroute (argument ts)) as (u & ? & ?).
    exists u. eauto using path, move.
  Qed.

  Lemma route_of_instance T sigma r n :
    route T (substitute sigma r) None n ->
    route T r None n \/ exists x a b, route T r (Some x) a /\ route T (sigma x) None b /\ n = a + b.
  Proof.
    remember (substitute sigma r) as t eqn:Ht. remember None as e eqn:He. intros Hroute. revert r Ht.
    induction Hroute as [| f ts ? | f ts n ? | f ts i m e n ? ? IH]; [discriminate|..];
      (intros [x | g rs] Ht; simpl in Ht; [right; exists x, 0; rewrite <- Ht; eauto 6 using route|]);
      injection Ht as -> ->; auto using route_met, route_goal.
    destruct (IH He _ (argument_map _ _ _)) as [? | (x & a & b & ? & ? & ->)]; [eauto using route|].
    right. exists x, (m + a), b. eauto using route with arith.
  Qed.

  Lemma route_before_move T s (l : label) s' n :
    is_least T -> move G s l s' -> route T s' None n -> exists m, route T s None m /\ m <= cost l + n.
  Proof.
    intros Hleast. inversion 1 as [f ts ? r Hrule|]; subst.
    intros [Hr | (x & a & b & Hr & ? & ->)]%route_of_instance;
      destruct (Hleast _ _ _ _ _ Hrule Hr) as [[[=] ?] | (m & ? & ?)].
    - exists 0. auto using route_met with arith.
    - exists m. auto using route_goal.
    - exists (m + b). split; [eauto using route | lia].
  Qed.

  Lemma route_below_path T s n u : is_least T -> path s n u -> at_goal u -> exists m, route T s None m /\ m <= n.
  Proof.
    intros Hleast. induction 1 as [s | s l t n u Hmove _ IH]; intros Hgoal.
    - destruct s; [easy|]. eauto using route.
    - destruct (IH Hgoal) as (m & Hm & ?), (route_before_move _ _ _ _ _ Hleast Hmove Hm) as (k & ? & ?).
      exists k. split; [assumption | lia].
  Qed.

  Lemma bisimilar_path s n u :
    path s n u -> forall t, bisimilar (move G) s t -> exists v, path t n v /\ bisimilar (move G) u v.
  Proof.
    induction 1 as [|s l s' n u Hmove _ IH]; intros t Hst; [eauto using path|].
    destruct (bisimilar_answers _ _ _ _ _ Hst Hmove) as [[[= ->] ?] | (w & t' & ? & _ & ? & Hnext)]; [auto|].
    destruct (IH _ Hnext) as (v & ? & ?). exists v. eauto using path_after_silently, path_cons.
  Qed.

  Section Stuck.
    Variable stuck : term.
    Hypothesis Hstuck : forall a u, ~ move G stuck a u.
    Notation like_stuck t := (bisimilar (move G) t stuck).

    Lemma move_like_stuck t a u : like_stuck t -> move G t a u -> a = tau /\ like_stuck u.
    Proof.
      intros Ht Hmove. destruct (bisimilar_answers _ _ _ _ _ Ht Hmove) as [? | (v & ? & Hpath & _ & ? & _)]; [easy|].
      inversion Hpath; subst; edestruct Hstuck; eassumption.
    Qed.

    Lemma path_like_stuck t n u : path t n u -> like_stuck t -> n = 0 /\ like_stuck u.
    Proof.
      induction 1 as [|t l t' n u Hmove _ IH]; intros Ht; [auto|].
      destruct (move_like_stuck _ _ _ Ht Hmove) as [[= ->] ?]. auto.
    Qed.

    Lemma silently_gets_stuck T t :
      aim = Deadlock -> is_real T -> no_hidden_deadlock T -> like_stuck t -> exists u, path t 0 u /\ at_goal u.
    Proof.
      intros Haim Hreal [Hnil Hheads].
      assert (Hthere : forall f ts, G f = [] -> exists u, path (App f ts) 0 u /\ at_goal u).
      { intros f ts ?. exists (App f ts). simpl. unfold meets. rewrite Haim. auto using path_nil. }
      induction t as [x | f ts IH] using term_induction; intros Ht.
      { destruct (move_like_stuck _ _ _ Ht (by_variable G x)) as [[=] _]. }
      destruct (Hheads f) as [? | [(l & r & Hrule & ?) | (e & n & Hentry)]]; [auto | |].
      - destruct (move_like_stuck _ _ _ Ht (by_rule _ _ _ _ _ Hrule)) as [[=] _]. contradiction.
      - destruct (Hreal _ _ _ ts Hentry) as (u & Hpath & Hend), (path_like_stuck _ _ _ Hpath Ht) as [-> Hu].
        destruct e as [i|]; [subst u | eauto].
        enough (exists w, path (argument ts i) 0 w /\ at_goal w) as (w & Hrest & ?)
          by (pose proof (path_trans _ _ _ _ _ Hpath Hrest); eauto).
        revert Hu. apply argument_cases; [intros _; apply Hthere, Hnil | exact IH].
    Qed.
  End Stuck.

  Lemma bisimilar_goal T s t :
    is_real T -> visible_goal T -> at_goal s -> bisimilar (move G) s t -> exists u, path t 0 u /\ at_goal u.
  Proof.
    intros Hreal Hvisible Hs Hst. destruct s as [|f ts]; [easy|].
    unfold visible_goal in Hvisible. simpl in Hs. unfold meets in Hs. destruct aim as [l|] eqn:Haim in Hvisible, Hs.
    - destruct Hs as [r Hrule].
      destruct (bisimilar_answers _ _ _ _ _ Hst (by_rule _ _ ts _ _ Hrule)) as [[[=] _] | (u & t' & ? & _ & Hu & _)];
        [contradiction|].
      exists u. split; [eauto using path_after_silently, path_nil|].
      inversion Hu; subst. simpl. unfold meets. rewrite Haim. eauto.
    - apply silently_gets_stuck with (App f ts) T; auto using bisimilar_sym.
      intros a u (l & r & Hrule & _)%move_of_app. rewrite Hs in Hrule. destruct Hrule.
  Qed.

  Theorem distance_sound T s t : valid_table T -> closer T s t -> ~ bisimilar (move G) s t.
  Proof.
    intros (Hvisible & Hreal%ways_are_real & Hleast) (n & Hroute & Hfarther) Hst.
    destruct (route_is_real _ _ _ _ Hreal Hroute Var) as (u & Hpath & Hu). rewrite substitute_identity in Hpath.
    destruct (bisimilar_path _ _ _ Hpath _ Hst) as (v & Hv & Huv).
    destruct (bisimilar_goal _ _ _ Hreal Hvisible Hu Huv) as (w & ? & ?).
    destruct (route_below_path T t (n + 0) w) as (m & ?%Hfarther & ?); [..|lia]; eauto using path_trans.
  Qed.
End Distance.
