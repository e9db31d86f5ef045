(** Programs that compute with numbers which they cannot see.

    A _sign test_ builds expressions from its inputs by sums and products, and may ask for the sign of any
    expression. The same program can be run on rationals, or on polynomials in unknowns: that is how Tarski.v finds
    out whether some real values of the unknowns pass the test. *)
From Coq Require Import QArith List.
Import ListNotations.

(** Expressions of some kind. [plainly_zero] may miss a zero: it only serves to keep expressions short. *)
Record arithmetic := {
  expression :> Type;
  rational : Q -> expression;
  add : expression -> expression -> expression;
  multiply : expression -> expression -> expression;
  plainly_zero : expression -> bool
}.
Arguments rational {_}.
Arguments add {_}.
Arguments multiply {_}.
Arguments plainly_zero {_}.

Definition negate {K : arithmetic} (a : K) : K := multiply (rational (-1)) a.
Definition subtract {K : arithmetic} (a b : K) : K := add a (negate b).

Definition rationals : arithmetic := {|
  expression := Q;
  rational q := q;
  add p q := Qred (p + q);
  multiply p q := Qred (p * q);
  plainly_zero q := (Qnum q =? 0)%Z
|}.

(** A test answers, or asks how an expression compares with zero and goes on. *)
Inductive test (K : arithmetic) (A : Type) : Type := Answer (a : A) | Ask (e : K) (next : comparison -> test K A).
Arguments Answer {K A}.
Arguments Ask {K A}.

(** Run [t], and go on with its answer. *)
Fixpoint and_then {K A B} (t : test K A) (next : A -> test K B) : test K B :=
  match t with
  | Answer a => next a
  | Ask e rest => Ask e (fun s => and_then (rest s) next)
  end.

Definition ask_sign {K : arithmetic} (e : K) : test K comparison := Ask e Answer.
Definition ask_order {K : arithmetic} (a b : K) : test K comparison := ask_sign (subtract a b).

(** The lists that [f] answers for the members of [l], one after the other. *)
Fixpoint collect {K A B} (l : list A) (f : A -> test K (list B)) : test K (list B) :=
  match l with
  | [] => Answer []
  | a :: rest => and_then (f a) (fun first => and_then (collect rest f) (fun others => Answer (first ++ others)))
  end.

(** Whether [f] answers true for every member of [l]. It stops at the first false. *)
Fixpoint for_each {K A} (l : list A) (f : A -> test K bool) : test K bool :=
  match l with
  | [] => Answer true
  | a :: rest => and_then (f a) (fun passed => if passed then for_each rest f else Answer false)
  end.

(** On rationals, each question can be answered. *)
Fixpoint run {A} (t : test rationals A) : A :=
  match t with
  | Answer a => a
  | Ask q next => run (next (Qnum q ?= 0)%Z)
  end.
