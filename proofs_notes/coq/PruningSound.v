(** A derivation for the schedule of a whole face gives a solution for the steps of the failure. No curve can end in a
    void item, so what is drawn there slides out (Lemma 6 of proofs_notes/soundness.md). *)
From Coq Require Import NArith List Bool Permutation.
From Coq Require FinFun.
Require Import Derivations Sweeps Masks LegSets Regions Outlook Pruning Sketches RegionsSound SketchesSound Sliding.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma end_key_injective u f u' f' : end_key u f = end_key u' f' -> u = u' /\ f = f'.
Proof. destruct f, f'; intros [= Same%(f_equal Pos.pred_N)]; now rewrite !N.pos_pred_succ in Same. Qed.

Section Pruning.
  Variable g : graph.
  Let legs_at := legs_by_end g.

  Lemma in_legs_at u f l : In l (legs_at u f) <-> In (Leg l) (graph_edges g) /\ anchor l = u /\ leg_facing l = f.
  Proof.
    unfold legs_at, legs_by_end. rewrite in_bucket, in_legs_of.
    split; [now intros [? ?%end_key_injective] | now intros (? & <- & <-)].
  Qed.

  Lemma derives_void f t P gate : derives g f t P gate -> is_void t = true -> sweeps (star g) f P [] gate.
  Proof.
    induction 1; intro Void; try easy; [constructor |].
    eapply sweeps_reorder; [eapply sweeps_trans; eauto | now symmetry].
  Qed.

  Lemma derives_settle f pruned P gate : derives g f (fst pruned) P gate -> derives g f (settle pruned) P gate.
  Proof. destruct pruned as [t []]; [apply derives_place | easy]. Qed.

  Lemma glue_nothing {A} e (l : list A) : glue e l [] = l /\ glue e [] l = l.
  Proof. destruct e; cbn; now rewrite app_nil_r. Qed.

  (** Pruning keeps every derivation. *)
  Lemma derives_prune f t P gate : derives g f t P gate -> derives g f (fst (prune legs_at f t)) P gate.
  Proof.
    induction 1 as [| f u legs Distinct Legs | f e m s P Q gate more _ M _ S | f e m s P Q gate more _ M _ S | | | |];
      cbn [prune fst];
      eauto using derives, derives_settle.
    - destruct (legs_at u f) eqn:None; [| now constructor]. destruct legs as [| l]; [constructor |].
      pose proof (proj2 (in_legs_at u f l) (Legs l (in_eq _ _))) as Member. now rewrite None in Member.
    - destruct (is_void (fst (prune legs_at f s))) eqn:Void;
        [| clear Void; destruct (is_void _) eqn:Void; [| now constructor]].
      + apply (derives_sweep _ _ _ P ([] ++ Q) _ (glue e gate [])); [now rewrite (proj1 (glue_nothing _ _)) | | easy].
        apply sweeps_glue; [constructor | eapply derives_void; eauto].
      + apply (derives_sweep _ _ _ Q (P ++ []) _ (glue e [] more));
          [now rewrite (proj2 (glue_nothing _ _)) | | permutation].
        apply sweeps_glue; [eapply derives_void; eauto | constructor].
    - destruct (is_void _) eqn:Void; [| eapply derives_cut; eauto using derives_settle].
      apply derives_void, sweeps_turn in S; auto using star_rev. rewrite turn_turn in S.
      rewrite <- (proj1 (glue_nothing e gate)). apply (derives_sweep _ _ _ P ([] ++ Q) _ _ _ M); [| easy].
      apply sweeps_glue; [constructor | easy].
  Qed.

  (** The region is the schedule, with some positions at its corners and poles. *)
  Inductive numbered : facing -> schedule -> region -> Prop :=
  | numbered_start f : numbered f Start StartStep
  | numbered_corner f u p : numbered f (Corner u) (CornerStep {| position := p; usable := legs_at u f |})
  | numbered_join f e m s m' s' : numbered f m m' -> numbered f s s' -> numbered f (Join e m s) (JoinStep e m' s')
  | numbered_cut f e m s m' s' : numbered f m m' -> numbered (turn f) s s' -> numbered f (Cut e m s) (CutStep e m' s')
  | numbered_place f e m m' : numbered f m m' -> numbered f (Place e m) (PlaceStep e 0%N m')
  | numbered_split f p m m' : numbered f m m' -> numbered f (Split m) (SplitStep p m')
  | numbered_merge f p m m' : numbered f m m' -> numbered f (Merge m) (MergeStep p m').

  Lemma number_spots_spec t : forall f next, numbered f t (fst (number_spots legs_at f t next)).
  Proof.
    induction t as [| | [] | [] | | |]; intros f next; cbn [number_spots];
      repeat match goal with |- context [let (_, _) := ?pair in _] =>
               lazymatch pair with number_spots _ _ _ _ => rewrite (surjective_pairing pair) end end;
      constructor; auto.
  Qed.

  Lemma numbered_legs f t t' : numbered f t t' -> forall x l, In x (walk t') -> In l (usable x) -> In l (legs_of g).
  Proof.
    induction 1; intros x l; cbn [walk]; rewrite ?in_glue, ?in_app_iff; cbn [In]; intros Spot Usable;
      intuition (subst; eauto); try easy.
    now apply in_legs_of, (in_legs_at u f).
  Qed.

  Hypothesis Distinct : NoDup (graph_edges g).

  Lemma star_fan f v curves : star g f v curves -> fan g f v curves.
  Proof.
    intros [? Members]. split; [now intros k ?%Members |]. apply NoDup_Permutation; try now apply NoDup_filter.
    intro k. rewrite in_front_links, filter_In, Members. tauto.
  Qed.

  (** In a derivation, such a leg must have its corner in the region. *)
  Let ends_inside (f : facing) (P : list N) (gate : list arc) (l : leg) : Prop :=
    In (Leg l) gate /\ leg_facing l = f \/ In (owner l) P /\ (leg_facing l = f \/ ~ In (Leg l) gate).

  Lemma star_sweeps f Q before after : sweeps (star g) f Q before after ->
    sweeps (fan g) f Q before after /\
    forall P l, In (Leg l) (graph_edges g) -> ends_inside f (P ++ Q) after l -> ends_inside f P before l.
  Proof.
    induction 1 as [| placed earlier v before a arriving leaving b _ [Sweep IH] Arriving Leaving Same].
    - split; [constructor |]. intro P. now rewrite app_nil_r.
    - split; [eapply sweeps_vertex; eauto using star_fan |]. intros P l Edge Inside. apply (IH P l Edge).
      unfold ends_inside in *. rewrite Same in Inside. rewrite !in_app_iff in *. rewrite (proj2 Arriving).
      rewrite (proj2 Leaving) in Inside.
      clear - Edge Inside. cbn in *. destruct (leg_facing l), f; cbn in *; intuition (subst; auto; congruence).
  Qed.

  (** The curves of two operands, as one function. *)
  Lemma combine_uses e m s uses uses' : NoDup (map position (glue e (walk m) (walk s))) ->
    exists together : N -> list leg, (forall x, In x (walk m) -> together (position x) = uses (position x)) /\
                                     (forall x, In x (walk s) -> together (position x) = uses' (position x)).
  Proof.
    intro Positions. exists (fun p => if in_dec N.eq_dec p (map position (walk m)) then uses p else uses' p).
    split; intros x Spot%(in_map position); destruct (in_dec _ _ _); try easy. rewrite map_glue in Positions.
    destruct e; apply distinct_app in Positions as (_ & _ & Apart); now destruct (Apart (position x)).
  Qed.

  Lemma distinct_positions e m s :
    NoDup (map position (glue e (walk m) (walk s))) -> NoDup (map position (walk m)) /\ NoDup (map position (walk s)).
  Proof. rewrite map_glue. now destruct e; intros ?%distinct_app. Qed.

  Lemma touches_same uses uses' t l :
    (forall x, In x (walk t) -> uses' (position x) = uses (position x)) -> touches uses t l -> touches uses' t l.
  Proof. intros Same (x & Spot & Takes). exists x. unfold takes. now rewrite Same. Qed.

  (** A derivation is a sketch, in which each leg has one curve. *)
  Lemma derives_sketch f t P gate :
    derives g f t P gate -> forall t', numbered f t t' -> NoDup (map position (walk t')) ->
    exists uses, sketch g false uses f t' P gate /\ forall l, In (Leg l) (graph_edges g) -> ends_inside f P gate l ->
    touches uses t' l.
  Proof.
    induction 1 as [| f u legs ? Legs | f e m s P Q gate more _ IHm _ IHs | f e m s P Q gate more _ IHm _ IHs
      | ? ? ? ? ? _ IH | ? ? ? ? ? _ IH
                    | ? ? ? ? ? _ IH | f t P Q R before after _ IH [Sweep Earlier]%star_sweeps Same];
                      intros t' Numbered Positions.
    8: { destruct (IH _ Numbered Positions) as (uses & ? & Touches). exists uses. split; [eapply free_sweeps; eauto |].
         intros l Edge Inside. apply Touches, Earlier; try easy. unfold ends_inside. now rewrite <- Same. }
    all: inversion Numbered as [| ? ? p | ? ? ? ? m' s' Main More | ? ? ? ? m' s' Main More | ? ? ? ? Main
      | ? ? ? ? Main | ? ? ? ? Main]; subst.
    3, 4: destruct (distinct_positions Positions) as [AtMain AtMore];
      destruct (IHm _ Main AtMain) as (uses & M & InMain), (IHs _ More AtMore) as (uses' & S & InMore);
      destruct (combine_uses uses uses' Positions) as (together & OnMain & OnMore); exists together;
      apply (sketch_same_uses (uses' := together)) in M, S; try easy; (split; [econstructor; now eauto |]);
        intros l Edge Inside;
      apply touches_pair; enough (touches uses m' l \/ touches uses' s' l) as [] by eauto using touches_same;
      specialize (InMain l Edge); specialize (InMore l Edge); clear - Inside InMain InMore; unfold ends_inside in *;
      rewrite ?in_glue, ?in_app_iff, <- ?in_rev in *.
    - (* Start. *) exists (fun _ => []). split; [constructor |]. now intros l _ [[[] _] | [[] _]].
    - (* Corner. *) exists (fun _ => legs). split.
      + apply (sketch_corner g false (uses := fun _ => legs)); [easy |]. intros l ?%Legs. cbn. now rewrite in_legs_at.
      + intros l _ [[(? & [= ->] & Used)%in_map_iff _] | [[] _]]. eexists. split; [now left |].
        split; [apply in_legs_at |]; auto.
    - (* Join. *) tauto.
    - (* Cut. *) destruct (in_dec arc_eq_dec (Leg l) more), (back_or_front f (leg_facing l)); tauto.
    - (* Place. *)
      destruct (IH _ Main Positions) as (uses & ? & ?). exists uses. split; [now apply sketch_place | easy].
    - (* Split. *)
      apply NoDup_cons_iff in Positions as [_ Positions]. destruct (IH _ Main Positions) as (uses & ? & Touches).
      exists uses.
      split; [now apply sketch_split |]. intros j Edge Inside. apply touches_split, Touches; [easy |].
      clear - Inside. unfold ends_inside in *. rewrite in_app_iff in *. cbn in *. intuition easy.
    - (* Merge. *) cbn in Positions. rewrite map_app in Positions. apply distinct_app in Positions as [Positions _].
      destruct (IH _ Main Positions) as (uses & ? & Touches). exists uses.
      split; [now apply sketch_merge |]. intros j Edge Inside. apply touches_merge, Touches; [easy |].
      clear - Inside. unfold ends_inside in *. rewrite in_app_iff in *. cbn in *. assert (Divider <> Leg j) by easy.
      tauto.
  Qed.

  Lemma distinct_numbers n : NoDup (numbers_below n).
  Proof. apply FinFun.Injective_map_NoDup; [exact Nat2N.inj | apply seq_NoDup]. Qed.

  (** A graph that can be drawn in a face has a solution for the steps of its failure. *)
  Theorem drawable_solves t : (forall l, In l (legs_of g) -> (owner l < vertex_count g)%N) -> drawable g t ->
    NoDup (map position (walk (fst (steps_of legs_at t)))) ->
    exists uses, solves g false uses (fst (steps_of legs_at t)).
  Proof.
    intros Owned (P & Derives%derives_prune%derives_settle & ? & All) Positions.
    destruct (derives_sketch Derives (number_spots_spec _ _ _) Positions) as (uses & Sketch & Touches). exists uses.
    split.
    - exists P. split; [easy |]. apply NoDup_Permutation; [easy | apply distinct_numbers |]. intro.
      now rewrite in_numbers_below.
    - intros l Edge. apply Touches; [now apply in_legs_of |]. right. split; [apply All |]; auto.
  Qed.
End Pruning.
