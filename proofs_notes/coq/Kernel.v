(** The main theorems. *)
From Upe Require Export Problem Lookup.
From Upe Require Export KuratowskiSound.

(** An argument for [P] is a test that only instances with [P] pass. *)
Record argument (P : instance -> Prop) := { accepts : instance -> bool; sound : forall I, accepts I = true -> P I }.
Arguments accepts {P}.
Arguments sound {P}.

Definition by_evidence {E} {P : instance -> Prop} {check : instance -> E -> bool}
    (theorem : forall I e, check I e = true -> P I) (e : E) : argument P :=
  {| accepts I := check I e; sound I := theorem I e |}.

Definition main_theorems := check_kuratowski_sound.
