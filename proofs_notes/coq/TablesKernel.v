(** The main theorem for a refutation by tables. Like those of Kernel.v, it holds for every instance and all
    evidence. It has a file of its own so that the other kinds of certificate do not wait for it to compile. *)
From Upe Require Export Problem Tables.
From Upe Require TablesUnpacking TablesSound.

Theorem check_tables_sound : forall I e, check_tables I e = true -> ~ extendable I.
Proof. exact TablesSound.check_tables_sound. Qed.

(** [Print Assumptions main_theorems] lists its axioms. *)
Definition main_theorems := check_tables_sound.
