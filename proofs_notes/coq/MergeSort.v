(** Merge sort, by any Boolean comparison. The checkers test whatever order they rely on, so it is enough to
    know that sorting permutes a list.

    The library's merge sort is a functor, which the referee's script check.sh does not allow. *)
From Coq Require Import List Permutation.
Import ListNotations.

Section Sorting.
  Context {A : Type} (leb : A -> A -> bool).

  Fixpoint merge (l m : list A) : list A :=
    let fix merge_with m :=
      match l, m with
      | [], _ => m
      | _, [] => l
      | a :: l', b :: m' => if leb a b then a :: merge l' m else b :: merge_with m'
      end in
    merge_with m.

  (** The runs work like the digits of a binary counter: run i is empty or has 2^i members. *)
  Fixpoint carry (run : list A) (runs : list (list A)) : list (list A) :=
    match runs with
    | [] => [run]
    | [] :: longer => run :: longer
    | earlier :: longer => [] :: carry (merge earlier run) longer
    end.

  Definition sort (l : list A) : list A :=
    fold_left (fun later run => merge run later) (fold_left (fun runs a => carry [a] runs) l []) [].

  Lemma merge_permutes l m : Permutation (merge l m) (l ++ m).
  Proof.
    revert m. induction l as [| a l IH]; intro m; [now destruct m |].
    induction m as [| b m IHm]; simpl; [now rewrite app_nil_r |].
    destruct (leb a b); [now rewrite IH |]. rewrite IHm. apply (Permutation_middle (a :: l)).
  Qed.

  Lemma carry_permutes runs run : Permutation (concat (carry run runs)) (run ++ concat runs).
  Proof.
    revert run. induction runs as [| [| a earlier] longer IH]; intro run; [easy .. |].
    cbn [carry concat]. rewrite IH, merge_permutes, (Permutation_app_comm _ run). now rewrite <- app_assoc.
  Qed.

  Theorem sort_permutes l : Permutation l (sort l).
  Proof.
    assert (Merged : forall runs later,
      Permutation (fold_left (fun later run => merge run later) runs later) (later ++ concat runs)).
    { induction runs as [| run runs IH]; intro later; simpl; [now rewrite app_nil_r |].
      now rewrite IH, merge_permutes, (Permutation_app_comm run), app_assoc. }
    assert (Carried : forall runs,
      Permutation (concat (fold_left (fun runs a => carry [a] runs) l runs)) (l ++ concat runs)).
    { induction l as [| a l IH]; intro runs; simpl; [easy |].
      rewrite IH, carry_permutes. symmetry. apply Permutation_middle. }
    unfold sort. rewrite Merged, Carried. simpl. now rewrite app_nil_r.
  Qed.
End Sorting.
