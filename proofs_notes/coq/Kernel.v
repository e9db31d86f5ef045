(** The main theorems: one Boolean checker for each kind of certificate, and what it means if it accepts.
    Each holds for every instance and all evidence, so neither has to be trusted or well formed. *)
From Upe Require Export Problem Lookup Drawings Paths Clauses Unpacking Kuratowski.
From Upe Require DrawingsSound PathsSound ClausesSound KuratowskiSound.

Theorem check_drawing_sound : forall I e, check_drawing I e = true -> extendable I.
Proof. exact DrawingsSound.check_drawing_sound. Qed.

Theorem check_cycle_sound : forall I e, check_cycle I e = true -> ~ extendable I.
Proof. exact PathsSound.check_cycle_sound. Qed.

Theorem check_descent_sound : forall I e, check_descent I e = true -> ~ extendable I.
Proof. exact PathsSound.check_descent_sound. Qed.

Theorem check_clauses_sound : forall I e, check_clauses I e = true -> ~ extendable I.
Proof. exact ClausesSound.check_clauses_sound. Qed.

Theorem check_kuratowski_sound : forall I e, check_kuratowski I e = true -> ~ extendable I.
Proof. exact KuratowskiSound.check_kuratowski_sound. Qed.

(** [Print Assumptions main_theorems] lists the axioms of all five. *)
Definition main_theorems :=
  (check_drawing_sound, check_cycle_sound, check_descent_sound, check_clauses_sound, check_kuratowski_sound).

(** An argument for [P] is a test that only instances with [P] pass. A claim is proved by running one. *)
Record argument (P : instance -> Prop) := {
  accepts : instance -> bool;
  sound : forall I, accepts I = true -> P I
}.
Arguments accepts {P}.
Arguments sound {P}.

Definition by_evidence {E} {P : instance -> Prop} {check : instance -> E -> bool}
    (theorem : forall I e, check I e = true -> P I) (e : E) : argument P :=
  {| accepts I := check I e; sound I := theorem I e |}.
