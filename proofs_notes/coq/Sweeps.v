(** Sweeps can be composed, carried out beside other arcs, mirrored, and run backward. Sliding a vertex from one
    region into another is nothing more than this. *)
From Coq Require Import NArith List Permutation Lia.
Require Import Derivations.
Import ListNotations.

Lemma turn_turn f : turn (turn f) = f.
Proof. now destruct f. Qed.

Lemma other_other e : other (other e) = e.
Proof. now destruct e. Qed.

(** Proves that one list of vertices is a permutation of another, by counting. *)
Ltac permutation :=
  apply (Permutation_count_occ N.eq_dec); let x := fresh in intro x;
  repeat match goal with
         | H : @Permutation N _ _ |- _ => generalize (proj1 (Permutation_count_occ N.eq_dec _ _) H x); clear H
         end;
  clear; repeat (rewrite ?count_occ_app; cbn [count_occ]); repeat destruct (N.eq_dec _ _); lia.

(** Proves an equation between lists that differ in their brackets, and in how far [rev] is pushed inward. *)
Ltac normalize_lists :=
  repeat (progress (rewrite ?rev_app_distr, ?rev_involutive, ?map_app, <- ?app_assoc, ?app_nil_r; cbn [app rev map])).
Ltac same_list := normalize_lists; reflexivity.

(** Applies [H] to a goal that differs from it only in how its last argument, a list, is written. *)
Ltac up_to_brackets H :=
  let T := type of H in
  lazymatch T with _ ?have => lazymatch goal with |- _ ?want => replace want with have by same_list; exact H end end.

Section Sweeps.
  Variable fan : facing -> N -> list arc -> Prop.

  Lemma sweeps_reorder f P Q before after :
    sweeps fan f P before after -> Permutation P Q -> sweeps fan f Q before after.
  Proof.
    intros [] Same; [apply Permutation_nil in Same as ->; constructor |].
    eapply sweeps_vertex; eauto. permutation.
  Qed.

  Lemma sweeps_one f v a arriving leaving b :
    fan (turn f) v arriving -> fan f v leaving -> sweeps fan f [v] (a ++ arriving ++ b) (a ++ leaving ++ b).
  Proof. intros. eapply sweeps_vertex; eauto. constructor. Qed.

  Lemma sweeps_trans f P Q first second third :
    sweeps fan f P first second -> sweeps fan f Q second third -> sweeps fan f (P ++ Q) first third.
  Proof.
    intros First Second. induction Second; [now rewrite app_nil_r |].
    eapply sweeps_vertex; eauto. permutation.
  Qed.

  Lemma sweeps_beside f P before after l r :
    sweeps fan f P before after -> sweeps fan f P (l ++ before ++ r) (l ++ after ++ r).
  Proof.
    induction 1 as [| placed earlier v before a arriving leaving b _ IH]; [constructor |].
    replace (l ++ (a ++ leaving ++ b) ++ r) with ((l ++ a) ++ leaving ++ b ++ r) by same_list.
    eapply sweeps_vertex; eauto. up_to_brackets IH.
  Qed.

  Lemma sweeps_app f P Q l l' r r' :
    sweeps fan f P l l' -> sweeps fan f Q r r' -> sweeps fan f (P ++ Q) (l ++ r) (l' ++ r').
  Proof.
    intros L%(sweeps_beside _ _ _ _ [] r) R%(sweeps_beside _ _ _ _ l' []). rewrite !app_nil_r in R.
    exact (sweeps_trans _ _ _ _ _ _ L R).
  Qed.

  Lemma sweeps_glue f e P Q l l' r r' :
    sweeps fan f P l l' -> sweeps fan f Q r r' -> sweeps fan f (P ++ Q) (glue e l r) (glue e l' r').
  Proof.
    intros L R. destruct e; [| now apply sweeps_app].
    eapply sweeps_reorder; [apply sweeps_app; eassumption | permutation].
  Qed.

  Hypothesis fan_rev : forall f v arcs, fan f v arcs -> fan f v (rev arcs).

  Lemma sweeps_mirror f P before after : sweeps fan f P before after -> sweeps fan f P (rev before) (rev after).
  Proof.
    induction 1 as [| placed earlier v before a arriving leaving b _ IH]; [constructor |].
    normalize_lists. apply (sweeps_vertex _ _ _ earlier v _ _ (rev arriving)); auto. up_to_brackets IH.
  Qed.

  (** The same picture, turned by 180 degrees. *)
  Lemma sweeps_turn f P before after : sweeps fan f P before after -> sweeps fan (turn f) P (rev after) (rev before).
  Proof.
    intro Sweep. apply sweeps_mirror.
    induction Sweep as [| placed earlier v before a arriving leaving b _ IH]; [constructor |].
    apply (sweeps_reorder _ ([v] ++ earlier)); [| now symmetry].
    eapply sweeps_trans; [| exact IH]. apply sweeps_one; now rewrite ?turn_turn.
  Qed.
End Sweeps.

Lemma star_rev g f v arcs : star g f v arcs -> star g f v (rev arcs).
Proof. intros [Distinct Members]. split; [now apply NoDup_rev |]. intro k. now rewrite <- in_rev. Qed.
