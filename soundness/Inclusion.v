(** The rules of proofs by inclusion, and what their goals mean. *)

From Soundness Require Export Terms.

(** An exit, or the action of a variable. *)
Definition ending (a : action) := match a with Does Tau | Does (Letter _) => False | _ => True end.

(** [runs G t w e m]: [t] reads the letters [w] with [m] silent moves among them, and then ends by [e]. *)
Inductive runs (G : grammar) : term -> list N -> action -> nat -> Prop :=
| run_ending t e u : move G t e u -> ending e -> runs G t [] e 0
| run_silent t u w e m : move G t tau u -> runs G u w e m -> runs G t w e (S m)
| run_letter t a u w e m : move G t (Letter a) u -> runs G u w e m -> runs G t (a :: w) e m.

Definition has_word G t w e := exists m, runs G t w e m.

(** Each word of [s] is a word of some member of [T]. *)
Definition included G s (T : term -> Prop) := forall w e, has_word G s w e -> exists t, T t /\ has_word G t w e.

Definition among (terms : list term) t := In t terms.

(** The heads that a proof lists. *)
Record guards := { returning_head : head -> Prop; reading_head : head -> Prop }.

Definition returning (H : guards) := built_from (returning_head H).

Inductive reading (H : guards) : term -> Prop :=
| reading_first f ts : reading_head H f -> reading H (App f ts)
| reading_later f ts : returning_head H f -> (forall t, In t ts -> reading H t) -> reading H (App f ts).

(** Nil has no rules, so it does no harm to count it as returning. *)
Record valid_guards (G : grammar) (H : guards) : Prop := {
  nil_is_stuck : G Nil = [];
  nil_returns : returning_head H Nil;
  returning_rules f l r : returning_head H f -> In (l, r) (G f) -> ~ ending l /\ returning H r;
  reading_rules f l r : reading_head H f -> In (l, r) (G f) -> ~ ending l /\ (l = Tau -> reading H r) }.

(** What a premise is asked about, compared with the run that its goal is asked about. *)
Inductive descent := FewerLetters | FewerSilentMoves | SameRun | SameWord.

Section Rules.
  (** [cited d s T]: the goal at hand may cite [s <= T] with the descent [d]. [right] is its own right side. *)
  Variables (G : grammar) (H : guards) (cited : descent -> term -> list term -> Prop) (right : list term).

  Definition premise d s (V : term -> Prop) := V s \/ exists T, cited d s T /\ forall t, In t T -> V t.

  Inductive cover : term -> Prop :=
  | on_the_right t : In t right -> cover t
  | by_unfolding t u : cover t -> move G t tau u -> cover u
  | by_lemma s T : cited SameWord s T -> (forall t, In t T -> cover t) -> cover s.

  Definition replies a u := exists t, cover t /\ move G t a u.

  Definition answered (a : action) s' :=
    match a with
    | Does Tau => premise FewerSilentMoves s' cover
    | Does (Letter _) => premise FewerLetters s' (replies a)
    | _ => exists u, replies a u
    end.

  (** A premise of Compose that is not about shorter words is about a part of the same run. *)
  Definition guarded_if (guarded : Prop) d := d = SameRun \/ (d = FewerLetters /\ guarded).

  (** The case of [u], on the right of the outer goal about [s]. *)
  Definition valid_case s arguments u (instances : list (list term)) :=
    (instances = [] -> returning H s) /\
    (forall values, In values instances -> cover (substitute (argument values) u)) /\
    exists d, guarded_if (reading H s) d /\
      forall x, x < length arguments ->
        premise d (argument arguments x) (among (map (fun values => argument values x) instances)).

  Inductive justified : term -> Prop :=
  | Weaken s : premise SameRun s cover -> justified s
  | MatchMoves s : (forall a s', move G s a s' -> answered a s') -> justified s
  | Compose d s U arguments :
      cited d s U -> guarded_if (returning H s /\ forall t, In t arguments -> reading H t) d ->
      (forall u, In u U -> exists instances, valid_case s arguments u instances) ->
      justified (substitute (argument arguments) s).
End Rules.

(** Below, [goals i g] says that [g] is the goal at the position [i]. *)
Record goal := { goal_left : term; goal_right : list term; goal_rank : nat }.

(** Whether the goal of rank [r] at position [i] may cite that of rank [q] at position [j]. *)
Definition may_cite d (r i q j : nat) :=
  match d with
  | FewerLetters => True
  | FewerSilentMoves => q <= r
  | SameRun => q < r \/ (q = r /\ j < i)
  | SameWord => q < r
  end.

Definition cited_from (goals : nat -> goal -> Prop) r i d s T :=
  exists j q, goals j {| goal_left := s; goal_right := T; goal_rank := q |} /\ may_cite d r i q j.

Definition valid_goals G H (goals : nat -> goal -> Prop) :=
  forall i g, goals i g -> justified G H (cited_from goals (goal_rank g) i) (goal_right g) (goal_left g).

(** The conclusion may cite any goal. *)
Definition concludes goals s t := premise (cited_from goals 0 0) FewerLetters s (eq t).
