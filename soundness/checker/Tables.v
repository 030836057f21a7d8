(** Tables with numbers for keys, and the functions on lists and options that the checker uses. *)

From Coq Require Export Bool NArith.
From Soundness Require Export Terms.

Notation "'let?' x := e 'in' k" := (match e with Some x => k | None => None end)
  (at level 200, x pattern, e at level 200, k at level 200).

(** Splits each hypothesis that a chain of [let?] and [if] succeeds. *)
Ltac succeeds :=
  repeat match goal with
  | H : Some _ = Some _ |- _ => injection H as H; try subst
  | H : None = Some _ |- _ => discriminate H
  | H : match ?e with _ => _ end = Some _ |- _ => destruct e eqn:?
  | H : _ && _ = true |- _ => apply andb_prop in H as [? ?]
  end.

Fixpoint map_option {A B} (f : A -> option B) (l : list A) :=
  match l with
  | [] => Some []
  | a :: rest => let? b := f a in let? bs := map_option f rest in Some (b :: bs)
  end.

Lemma map_option_spec {A B} (f : A -> option B) l : forall bs,
  map_option f l = Some bs -> Forall2 (fun a b => f a = Some b) l bs.
Proof. induction l; simpl; intros; succeeds; auto. Qed.

Lemma Forall2_left {A B} (R : A -> B -> Prop) l k a : Forall2 R l k -> In a l -> exists b, In b k /\ R a b.
Proof. induction 1; simpl; [easy|]. intros [<- | (? & ? & ?)%IHForall2]; eauto. Qed.

Lemma Forall2_right {A B} (R : A -> B -> Prop) l k b : Forall2 R l k -> In b k -> exists a, In a l /\ R a b.
Proof. induction 1; simpl; [easy|]. intros [<- | (? & ? & ?)%IHForall2]; eauto. Qed.

Lemma Forall2_position {A B} (R : A -> B -> Prop) l k :
  Forall2 R l k -> forall i a, nth_error l i = Some a -> exists b, nth_error k i = Some b /\ R a b.
Proof. induction 1; intros [|i] ? Hi; simpl in *; succeeds; eauto. Qed.

Lemma Forall2_weaken {A B} (R S : A -> B -> Prop) l k : Forall2 R l k -> (forall a b, R a b -> S a b) -> Forall2 S l k.
Proof. induction 1; auto. Qed.

Lemma Forall2_maps {A B C} (f : A -> C) (g : B -> C) l k : Forall2 (fun a b => g b = f a) l k -> map g k = map f l.
Proof. induction 1; simpl; congruence. Qed.

Definition is_empty {A} (l : list A) := match l with [] => true | _ => false end.
Definition is_some {A} (o : option A) := match o with Some _ => true | None => false end.
Definition default {A} (d : A) (o : option A) := match o with Some a => a | None => d end.

Definition count {A} (l : list A) := fold_left (fun n _ => N.succ n) l 0%N.

Fixpoint item_at {A} (l : list A) (i : N) :=
  match l, i with
  | [], _ => None
  | a :: _, 0%N => Some a
  | _ :: rest, _ => item_at rest (N.pred i)
  end.

Lemma item_at_In {A} (l : list A) a : forall i, item_at l i = Some a -> In a l.
Proof. induction l; simpl; intros; succeeds; eauto. Qed.

Fixpoint numbered_from {A} (i : N) (l : list A) :=
  match l with [] => [] | a :: rest => (i, a) :: numbered_from (N.succ i) rest end.
Definition numbered {A} (l : list A) := numbered_from 0 l.

Lemma numbered_from_spec {A} (l : list A) i a : forall start,
  In (i, a) (numbered_from start l) <-> exists n, nth_error l n = Some a /\ i = (start + N.of_nat n)%N.
Proof.
  induction l as [|b l IH]; intros start; simpl; [split; [easy | now intros ([|] & ? & _)]|]. rewrite IH. split.
  - intros [[= <- <-] | (n & ? & ->)]; [exists 0 | exists (S n)]; split; auto; lia.
  - intros ([|n] & Hn & ->); [left; injection Hn as ->; f_equal; lia | right; exists n; split; [auto | lia]].
Qed.

Lemma numbered_spec {A} (l : list A) i a : In (i, a) (numbered l) <-> nth_error l (N.to_nat i) = Some a.
Proof.
  unfold numbered. rewrite numbered_from_spec. split.
  - intros (n & ? & ->). simpl. rewrite Nat2N.id. assumption.
  - exists (N.to_nat i). split; [assumption | lia].
Qed.

Definition same_lists {A} (same : A -> A -> bool) :=
  fix same_from (l k : list A) :=
    match l, k with
    | [], [] => true
    | a :: l, b :: k => same a b && same_from l k
    | _, _ => false
    end.

Lemma same_lists_eq {A} (same : A -> A -> bool) l :
  (forall a b, In a l -> same a b = true -> a = b) -> forall k, same_lists same l k = true -> l = k.
Proof. induction l; intros Hsame [|b k] ?; simpl in *; try easy. succeeds. f_equal; auto. Qed.

(** A loop that ends when [step] gives a result. It gives up after 2^64 rounds. *)
Fixpoint loop_up_to {S R} (doublings : nat) (step : S -> S + R) (s : S) : S + R :=
  match doublings with
  | 0 => step s
  | S n => match loop_up_to n step s with inl next => loop_up_to n step next | done => done end
  end.
Definition most_doublings := 64.
Definition loop {S R} (step : S -> S + R) s :=
  match loop_up_to most_doublings step s with inr r => Some r | inl _ => None end.

Lemma loop_invariant {S R} (I : S -> Prop) (Q : R -> Prop) step s r :
  loop step s = Some r -> I s -> (forall s, I s -> match step s with inl next => I next | inr r => Q r end) -> Q r.
Proof.
  unfold loop. generalize most_doublings. intros n Hr Hs Hstep.
  enough (Hall : forall s, I s -> match loop_up_to n step s with inl next => I next | inr r => Q r end)
    by (specialize (Hall s Hs); succeeds; assumption).
  clear s r Hr Hs. induction n as [|n IH]; [assumption|]. intros s Hs%IH. simpl.
  destruct (loop_up_to n step s); [apply IH|]; assumption.
Qed.

(** ** Tables: binary trees in which the bits of a key are the path to its value *)

Fixpoint reverse_onto (p done : positive) :=
  match p with xH => done | xO q => reverse_onto q (xO done) | xI q => reverse_onto q (xI done) end.

(** The highest bit comes first, so that neighbouring keys share most of their path, which then stays in the cache. *)
Definition path_of (i : N) := reverse_onto (N.succ_pos i) xH.
Definition key_of_path (p : positive) := Pos.pred_N (reverse_onto p xH).

Lemma reverse_twice p : forall done, reverse_onto (reverse_onto p done) xH = reverse_onto done p.
Proof. induction p; intros; simpl; rewrite ?IHp; reflexivity. Qed.

Lemma key_of_its_path i : key_of_path (path_of i) = i.
Proof. unfold key_of_path, path_of. rewrite reverse_twice. apply N.pos_pred_succ. Qed.

Lemma path_of_its_key p : path_of (key_of_path p) = p.
Proof.
  unfold key_of_path, path_of. replace (N.succ_pos _) with (reverse_onto p xH); [apply reverse_twice|].
  destruct (reverse_onto p xH); simpl; auto using eq_sym, Pos.succ_pred_double.
Qed.

Inductive table (A : Type) := Blank | Fork (even odd : table A) | Entry (even : table A) (value : A) (odd : table A).
Arguments Blank {A}.
Arguments Fork {A}.
Arguments Entry {A}.

Section Tables.
  Context {A : Type}.

  Fixpoint at_path (t : table A) (p : positive) {struct p} :=
    match t, p with
    | Entry _ a _, xH => Some a
    | (Fork l _ | Entry l _ _), xO q => at_path l q
    | (Fork _ r | Entry _ _ r), xI q => at_path r q
    | _, _ => None
    end.

  Fixpoint put_at_path (t : table A) (p : positive) (a : A) {struct p} :=
    match t, p with
    | Blank, xH => Entry Blank a Blank
    | Blank, xO q => Fork (put_at_path Blank q a) Blank
    | Blank, xI q => Fork Blank (put_at_path Blank q a)
    | (Fork l r | Entry l _ r), xH => Entry l a r
    | Fork l r, xO q => Fork (put_at_path l q a) r
    | Fork l r, xI q => Fork l (put_at_path r q a)
    | Entry l b r, xO q => Entry (put_at_path l q a) b r
    | Entry l b r, xI q => Entry l b (put_at_path r q a)
    end.

  Definition get t (i : N) := at_path t (path_of i).
  Definition put t (i : N) a := put_at_path t (path_of i) a.
  Definition has t i := is_some (get t i).

  Lemma at_path_blank p : at_path Blank p = None.
  Proof. destruct p; reflexivity. Qed.

  Lemma get_blank i : get Blank i = None.
  Proof. apply at_path_blank. Qed.

  Lemma get_put t i j a : get (put t i a) j = if (j =? i)%N then Some a else get t j.
  Proof.
    replace (j =? i)%N with (path_of j =? path_of i)%positive.
    - unfold get, put. generalize (path_of i) (path_of j). intros p. revert t.
      induction p; intros [] []; simpl; rewrite ?IHp, ?at_path_blank; reflexivity.
    - apply eq_true_iff_eq. rewrite Pos.eqb_eq, N.eqb_eq. split; [|congruence].
      intros H%(f_equal key_of_path). rewrite !key_of_its_path in H. assumption.
  Qed.

  (** Every entry of the table satisfies [P]. *)
  Definition all (P : N -> A -> Prop) t := forall i a, get t i = Some a -> P i a.

  Lemma all_blank P : all P Blank.
  Proof. intros i a. rewrite get_blank. discriminate. Qed.

  Lemma all_put (P : N -> A -> Prop) t i a : all P t -> P i a -> all P (put t i a).
  Proof. intros Ht Ha j b. rewrite get_put. destruct (N.eqb_spec j i); [congruence | apply Ht]. Qed.

  (** Of two pairs with one key, the first counts. *)
  Definition table_of (pairs : list (N * A)) := fold_right (fun pair t => put t (fst pair) (snd pair)) Blank pairs.

  Lemma table_of_sound pairs : all (fun i a => In (i, a) pairs) (table_of pairs).
  Proof.
    induction pairs as [|[j b] rest IH]; [apply all_blank|]. apply all_put; simpl; [right; apply IH|]; auto.
  Qed.

  Lemma table_of_complete pairs i a : In (i, a) pairs -> exists b, get (table_of pairs) i = Some b.
  Proof.
    induction pairs as [|[j b] rest IH]; simpl; [easy|]. rewrite get_put.
    destruct (N.eqb_spec i j); intros [[=] | ?]; eauto; congruence.
  Qed.

  Definition array_of (l : list A) := table_of (numbered l).

  Lemma get_array l i : get (array_of l) i = nth_error l (N.to_nat i).
  Proof.
    destruct (get (array_of l) i) eqn:Hi; [symmetry; apply numbered_spec, table_of_sound, Hi|].
    destruct (nth_error l (N.to_nat i)) eqn:Hn; [|reflexivity].
    apply numbered_spec, table_of_complete in Hn as [? ?]. unfold array_of in Hi. congruence.
  Qed.

  Fixpoint paths (t : table A) : list (positive * A) :=
    let under bit := map (fun entry => (bit (fst entry), snd entry)) in
    match t with
    | Blank => []
    | Fork l r => under xO (paths l) ++ under xI (paths r)
    | Entry l a r => (xH, a) :: under xO (paths l) ++ under xI (paths r)
    end.

  Definition entries t := map (fun entry => (key_of_path (fst entry), snd entry)) (paths t).

  Lemma paths_spec t a : forall p, In (p, a) (paths t) <-> at_path t p = Some a.
  Proof.
    assert (Hunder : forall (bit : positive -> positive) p (l : list (positive * A)),
      In (p, a) (map (fun entry => (bit (fst entry), snd entry)) l) <-> exists q, p = bit q /\ In (q, a) l).
    { intros. rewrite in_map_iff. split; [intros ([q ?] & [= <- <-] & ?) | intros (q & -> & ?); exists (q, a)]; eauto. }
    induction t as [|l IHl r IHr|l IHl b r IHr]; intros p; [now rewrite at_path_blank|..]; cbn [paths In];
      rewrite in_app_iff, !Hunder; destruct p; simpl; rewrite <- ?IHl, <- ?IHr; split; eauto;
      try (intros [= ->]; auto); try (intros [H | H]; [congruence | revert H]);
      intros [(? & ? & ?) | (? & ? & ?)]; congruence.
  Qed.

  Lemma entries_spec t i a : In (i, a) (entries t) <-> get t i = Some a.
  Proof.
    unfold entries, get. rewrite in_map_iff, <- paths_spec. split.
    - intros ([p b] & [= <- <-] & ?). rewrite path_of_its_key. assumption.
    - exists (path_of i, a). simpl. rewrite key_of_its_path. auto.
  Qed.
End Tables.

#[global] Opaque get put loop.

(** ** Tables with two keys *)

Definition grid A := table (table A).
Definition row {A} (g : grid A) i := default Blank (get g i).
Definition get2 {A} (g : grid A) i j := get (row g i) j.
Definition put2 {A} (g : grid A) i j a : grid A := put g i (put (row g i) j a).

Lemma get2_blank {A} i j : @get2 A Blank i j = None.
Proof. unfold get2, row. rewrite get_blank. apply get_blank. Qed.

Lemma get2_put2 {A} (g : grid A) i j a i' j' :
  get2 (put2 g i j a) i' j' = if (i' =? i)%N && (j' =? j)%N then Some a else get2 g i' j'.
Proof. unfold get2, put2, row. rewrite get_put. destruct (N.eqb_spec i' i) as [->|]; [apply get_put | reflexivity]. Qed.

(** A grid of lists, in which a missing entry is empty. *)
Definition list_at {A} (g : grid (list A)) i j := default [] (get2 g i j).
Definition push {A} (g : grid (list A)) i j a := put2 g i j (a :: list_at g i j).

Lemma list_at_blank {A} i j : @list_at A Blank i j = [].
Proof. unfold list_at. rewrite get2_blank. reflexivity. Qed.

Lemma In_push {A} (g : grid (list A)) i j a i' j' b :
  In b (list_at (push g i j a) i' j') <-> (i, j, a) = (i', j', b) \/ In b (list_at g i' j').
Proof.
  unfold push, list_at at 1. rewrite get2_put2. fold (list_at g i' j').
  destruct (N.eqb_spec i' i) as [->|], (N.eqb_spec j' j) as [->|]; simpl; intuition congruence.
Qed.

(** Keeps the order of the values that have the same keys. *)
Definition group {A} (triples : list (N * N * A)) := fold_right (fun '(i, j, a) g => push g i j a) Blank triples.

Lemma group_spec {A} (triples : list (N * N * A)) i j a : In a (list_at (group triples) i j) <-> In (i, j, a) triples.
Proof.
  induction triples as [|[[? ?] ?] ? IH]; simpl; [rewrite list_at_blank | rewrite In_push, IH]; reflexivity.
Qed.

Definition keys {A} (g : grid A) :=
  flat_map (fun '(i, row) => map (fun entry => (i, fst entry)) (entries row)) (entries g).

Lemma keys_spec {A} (g : grid A) i j : In (i, j) (keys g) <-> exists a, get2 g i j = Some a.
Proof.
  unfold keys, get2, row. rewrite in_flat_map. split.
  - intros ([? r] & Hr%entries_spec & ([? a] & [= -> <-] & ?%entries_spec)%in_map_iff). rewrite Hr. eauto.
  - intros [a Ha]. destruct (get g i) as [r|] eqn:Hr; simpl in Ha; [|now rewrite get_blank in Ha].
    exists (i, r). rewrite in_map_iff. split; [|exists (j, a); split; [reflexivity|]]; apply entries_spec; assumption.
Qed.

Lemma listed_key {A} (g : grid (list A)) i j a : In a (list_at g i j) -> In (i, j) (keys g).
Proof. unfold list_at. rewrite keys_spec. destruct (get2 g i j); [eauto | easy]. Qed.
