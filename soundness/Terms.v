(** Terms, first-order grammars, their moves, and silent positions. *)

From Coq Require Export List Arith Lia.
Export ListNotations.
From Soundness Require Export Bisimilarity.

Inductive head := Nil | Exit (p : N) | Top (p X : N) | Aux (n : N).

Inductive term := Var (x : nat) | App (f : head) (arguments : list term).

(** The rules of each head. The variable [i] in a right side is the head's parameter [i]. *)
Definition grammar := head -> list (label * term).

Definition nil_term := App Nil [].

(** A missing argument reads as nil, so the theorems need no arities. The checker refuses terms
    and rules in which one could be missing. *)
Definition argument (arguments : list term) (i : nat) := nth i arguments nil_term.

Fixpoint substitute (sigma : nat -> term) (t : term) :=
  match t with
  | Var x => sigma x
  | App f ts => App f (map (substitute sigma) ts)
  end.

Definition is_variable t := match t with Var _ => True | App _ _ => False end.

Inductive move (G : grammar) : term -> action -> term -> Prop :=
| by_rule f ts l r : In (l, r) (G f) -> move G (App f ts) l (substitute (argument ts) r)
| by_variable x : move G (Var x) (Own x) nil_term.

(** [exposed G t x]: some occurrence of [x] in [t] lies below silent positions alone. *)
Inductive exposed (G : grammar) : term -> nat -> Prop :=
| exposed_here x : exposed G (Var x) x
| exposed_below f ts r i x :
    In (Tau, r) (G f) -> exposed G r i -> exposed G (argument ts i) x -> exposed G (App f ts) x.

Definition silent_position (G : grammar) f i := exists r, In (Tau, r) (G f) /\ exposed G r i.

(** A term without variables whose heads all satisfy [P]. *)
Inductive closed_over (P : head -> Prop) : term -> Prop :=
| closed_app f ts : P f -> Forall (closed_over P) ts -> closed_over P (App f ts).

(** A term whose heads all satisfy [P]. *)
Inductive built_from (P : head -> Prop) : term -> Prop :=
| built_var x : built_from P (Var x)
| built_app f ts : P f -> Forall (built_from P) ts -> built_from P (App f ts).

Lemma term_induction (P : term -> Prop) :
  (forall x, P (Var x)) -> (forall f ts, (forall t, In t ts -> P t) -> P (App f ts)) -> forall t, P t.
Proof.
  intros Hvar Happ. fix IH 1. intros [x | f ts]; [apply Hvar|]. apply Happ, Forall_forall.
  induction ts; constructor; [apply IH | assumption].
Qed.

Lemma argument_cases (P : term -> Prop) ts i :
  P nil_term -> (forall t, In t ts -> P t) -> P (argument ts i).
Proof. intros. unfold argument. destruct (nth_in_or_default i ts nil_term) as [? | ->]; auto. Qed.

Lemma argument_missing ts i : length ts <= i -> argument ts i = nil_term.
Proof. apply nth_overflow. Qed.

Lemma argument_map sigma ts i : argument (map (substitute sigma) ts) i = substitute sigma (argument ts i).
Proof. apply (map_nth (substitute sigma) ts nil_term). Qed.

Lemma substitute_ext alpha beta t : (forall x, alpha x = beta x) -> substitute alpha t = substitute beta t.
Proof. intros. induction t using term_induction; simpl; [|f_equal; apply map_ext_in]; auto. Qed.

Lemma substitute_identity t : substitute Var t = t.
Proof. induction t using term_induction; simpl; [|rewrite (map_ext_in _ (fun t => t)), map_id]; auto. Qed.

Lemma substitute_twice alpha beta t :
  substitute beta (substitute alpha t) = substitute (fun x => substitute beta (alpha x)) t.
Proof. induction t using term_induction; simpl; [|rewrite map_map; f_equal; apply map_ext_in]; auto. Qed.

Lemma substitute_right_side sigma ts r :
  substitute (argument (map (substitute sigma) ts)) r = substitute sigma (substitute (argument ts) r).
Proof. rewrite substitute_twice. apply substitute_ext, argument_map. Qed.

Section Moves.
  Variable G : grammar.

  Lemma move_of_app f ts a u :
    move G (App f ts) a u -> exists l r, In (l, r) (G f) /\ a = Does l /\ u = substitute (argument ts) r.
  Proof. inversion 1; eauto. Qed.

  Lemma move_substitute sigma s (l : label) s' :
    move G s l s' -> move G (substitute sigma s) l (substitute sigma s').
  Proof. inversion 1; subst. rewrite <- substitute_right_side. constructor. assumption. Qed.

  Lemma silently_substitute sigma s t :
    silently (move G) s t -> silently (move G) (substitute sigma s) (substitute sigma t).
  Proof. induction 1; eauto using move_substitute. Qed.

  (** An instance of a term that is no variable has just the instances of its moves. *)
  Lemma move_of_instance sigma s a u :
    ~ is_variable s -> move G (substitute sigma s) a u ->
    exists (l : label) s', a = l /\ move G s l s' /\ u = substitute sigma s'.
  Proof.
    destruct s as [x | f ts]; simpl; [tauto|]. intros _ (l & r & ? & -> & ->)%move_of_app.
    rewrite substitute_right_side. eauto 6 using move.
  Qed.

  Lemma exposed_in_instance sigma r :
    forall x, exposed G (substitute sigma r) x -> exists i, exposed G r i /\ exposed G (sigma i) x.
  Proof.
    induction r as [y | f ts IH] using term_induction; intros x Hx; [eauto using exposed|].
    inversion Hx as [|? ? r j ? ? ? Hj]; subst. rewrite argument_map in Hj.
    enough (exists i, exposed G (argument ts j) i /\ exposed G (sigma i) x) as (i & ? & ?)
      by eauto using exposed.
    revert Hj. apply argument_cases; [|auto].
    enough (forall t y, exposed G t y -> t <> nil_term) as Hnil by (intros []%Hnil; reflexivity).
    induction 1 as [|? ? ? i]; [discriminate|]. intros [= -> ->]. destruct i; auto.
  Qed.

  Lemma exposed_before_move s s' x : move G s tau s' -> exposed G s' x -> exposed G s x.
  Proof. inversion 1; subst. intros (i & ? & ?)%exposed_in_instance. eauto using exposed. Qed.

  (** The fixpoint [exposed] says what it should. *)
  Theorem exposed_iff_silently t x : exposed G t x <-> silently (move G) t (Var x).
  Proof.
    split.
    - induction 1 as [|f ts r i x Hrule _ Hr _ Hi]; [constructor|].
      eapply silently_step; [apply by_rule, Hrule|].
      eapply silently_trans; [apply silently_substitute, Hr | exact Hi].
    - remember (Var x) as u. induction 1; subst; eauto using exposed, exposed_before_move.
  Qed.
End Moves.

(** The heads [P] include nil, and their rules mention no others. *)
Definition self_contained (G : grammar) (P : head -> Prop) :=
  P Nil /\ forall f l r, P f -> In (l, r) (G f) -> built_from P r.

Lemma closed_substitute P sigma r :
  (forall x, closed_over P (sigma x)) -> built_from P r -> closed_over P (substitute sigma r).
Proof.
  intros Hsigma. induction r as [|f ts IH] using term_induction; inversion 1; subst; simpl; [auto|].
  constructor; [assumption|]. rewrite Forall_map, Forall_forall in *. auto.
Qed.

Lemma closed_move G P s l s' : self_contained G P -> closed_over P s -> move G s l s' -> closed_over P s'.
Proof.
  intros [Hnil Hrules] [f ts Hf Hts] (k & r & ? & _ & ->)%move_of_app.
  apply closed_substitute; [|eauto]. intros i.
  apply argument_cases; [repeat constructor; assumption | apply Forall_forall, Hts].
Qed.
