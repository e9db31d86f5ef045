(** A path rises in every extension, so it is neither a cycle nor a descent. *)
From Coq Require Import NArith QArith Qreals Reals Lra List.
Require Import Problem Lookup Paths.
Import ListNotations.
Open Scope R_scope.

Section Paths.
  Variable I : instance.

  Definition is_missing_edge i u v :=
    is_edge I (N.to_nat i) {| tail := N.to_nat u; head := N.to_nat v; bends := None |}.

  (** [is_path path first inner last] *)
  Inductive is_path : list N -> N -> list N -> N -> Prop :=
  | one_edge i u v : is_missing_edge i u v -> is_path [i] u [] v
  | more_edges i path u v inner w :
      is_missing_edge i u v -> is_path path v inner w -> is_path (i :: path) u (v :: inner) w.

  Lemma walk_from_step i path u starts w : walk_from (table_of (edges I)) u (i :: path) = Some (starts, w) ->
    exists v rest, is_missing_edge i u v /\ starts = u :: rest /\
                   walk_from (table_of (edges I)) v path = Some (rest, w).
  Proof.
    simpl. rewrite find_table_of. destruct (nth_error _ _) as [[t h [|]] |] eqn:Edge; try easy.
    destruct (N.eqb_spec (N.of_nat t) u) as [<- |]; [| easy].
    destruct (walk_from _ _ path) as [[rest last] |] eqn:Rest; [| easy]. intros [= <- <-].
    exists (N.of_nat h), rest. unfold is_missing_edge. now rewrite !Nat2N.id.
  Qed.

  Lemma walk_from_path path : forall u first inner w,
    walk_from (table_of (edges I)) u path = Some (first :: inner, w) -> is_path path first inner w.
  Proof.
    induction path as [| i path IH]; [easy |].
    intros u first inner w (v & rest & Edge & [= -> ->] & Rest)%walk_from_step. destruct path as [| j path].
    - injection Rest as <- <-. now constructor.
    - destruct (walk_from_step _ _ _ _ _ Rest) as (_ & more & _ & -> & _). constructor; eauto.
  Qed.

  Lemma read_path_sound path first inner last :
    read_path (table_of (edges I)) path = Some (first, inner, last) -> is_path path first inner last.
  Proof.
    unfold read_path. destruct path as [| i path]; [easy |]. destruct (find _ i); [| easy].
    destruct (walk_from _ _ _) as [[[|] ?] |] eqn:Walk; try easy. intros [= <- <- <-].
    eapply walk_from_path, Walk.
  Qed.

  Lemma path_rises D path first inner last :
    extension I D -> is_path path first inner last -> y D (N.to_nat first) < y D (N.to_nat last).
  Proof.
    intros Ext. induction 1 as [i u v Edge | i path u v inner w Edge];
      destruct (edges_rise _ _ Ext _ _ Edge) as (_ & _ & Rises); simpl in Rises; lra.
  Qed.
End Paths.

Theorem check_cycle_sound I path : check_cycle I path = true -> ~ extendable I.
Proof.
  unfold check_cycle. destruct (read_path _ _) as [[[first inner] last] |] eqn:Path; [| easy].
  intros ->%N.eqb_eq [D Ext]. apply read_path_sound, (path_rises _ D) in Path; [lra | easy].
Qed.

Theorem check_descent_sound I path : check_descent I path = true -> ~ extendable I.
Proof.
  unfold check_descent. destruct (read_path _ _) as [[[first inner] last] |] eqn:Path; [| easy].
  destruct (nth_error _ (N.to_nat first)) as [[p |] |] eqn:First; try easy.
  destruct (nth_error _ (N.to_nat last)) as [[q |] |] eqn:Last; try easy.
  intros Descends%Qle_bool_iff%Qle_Rle [D Ext]. apply read_path_sound, (path_rises _ D) in Path; [| easy].
  apply (drawn_vertices_stay _ _ Ext) in First, Last. injection First. injection Last. lra.
Qed.
