(** What a sign test answers when its expressions stand for real numbers. *)
From Coq Require Import QArith Qreals Reals Lra List.
From Upe Require Import SignTests.
Local Open Scope R_scope.

(** A real value for each expression, in keeping with the operations. *)
Record valuation (K : arithmetic) := {
  value :> K -> R;
  value_rational : forall q, value (rational q) = Q2R q;
  value_add : forall a b, value (add a b) = value a + value b;
  value_multiply : forall a b, value (multiply a b) = value a * value b;
  value_zero : forall a, plainly_zero a = true -> value a = 0
}.

Lemma value_integer {K} (val : valuation K) z : val (rational (z # 1)) = IZR z.
Proof. rewrite value_rational. unfold Q2R. simpl. lra. Qed.

Lemma value_negate {K} (val : valuation K) a : val (negate a) = - val a.
Proof. unfold negate. rewrite value_multiply, value_integer. lra. Qed.

Lemma value_subtract {K} (val : valuation K) a b : val (subtract a b) = val a - val b.
Proof. unfold subtract. now rewrite value_add, value_negate. Qed.

Definition sign (t : R) : comparison := if Rlt_dec t 0 then Lt else if Rlt_dec 0 t then Gt else Eq.

Lemma sign_spec t : CompareSpec (t = 0) (t < 0) (0 < t) (sign t).
Proof. unfold sign. repeat destruct (Rlt_dec _ _); constructor; lra. Qed.

(** The answer of a test when it is told the signs of the values. *)
Fixpoint answer {K A} (val : valuation K) (t : test K A) : A :=
  match t with
  | Answer a => a
  | Ask e next => answer val (next (sign (val e)))
  end.

Section Answers.
  Context {K : arithmetic} (val : valuation K).

  Lemma answer_then {A B} (t : test K A) (next : A -> test K B) :
    answer val (and_then t next) = answer val (next (answer val t)).
  Proof. induction t; simpl; auto. Qed.

  Lemma answer_order a b : CompareSpec (val a = val b) (val a < val b) (val b < val a) (answer val (ask_order a b)).
  Proof. simpl. rewrite value_subtract. destruct (sign_spec (val a - val b)); constructor; lra. Qed.

  Lemma answer_collect {A B} l (f : A -> test K (list B)) :
    answer val (collect l f) = flat_map (fun a => answer val (f a)) l.
  Proof. induction l; simpl; [easy |]. rewrite !answer_then. simpl. congruence. Qed.

  Lemma answer_for_each {A} l (f : A -> test K bool) :
    answer val (for_each l f) = forallb (fun a => answer val (f a)) l.
  Proof. induction l as [| a l IH]; simpl; [easy |]. rewrite answer_then. now destruct (answer val (f a)). Qed.
End Answers.

(** Each rational stands for itself. *)
Definition as_reals : valuation rationals.
Proof.
  refine (Build_valuation rationals Q2R _ _ _ _); cbn [rationals rational add multiply plainly_zero].
  - easy.
  - intros. now rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_plus.
  - intros. now rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_mult.
  - unfold Q2R. intros q ->%Z.eqb_eq. lra.
Defined.

Lemma run_answer {A} (t : test rationals A) : run t = answer as_reals t.
Proof.
  induction t as [| q next IH]; [easy |]. simpl. rewrite IH. do 2 f_equal.
  assert (0 < / IZR (QDen q)) by now apply Rinv_0_lt_compat, IZR_lt.
  destruct (Z.compare_spec (Qnum q) 0) as [S%(f_equal IZR) | S%IZR_lt | S%IZR_lt], (sign_spec (Q2R q));
    unfold Q2R in *; easy || nra.
Qed.
