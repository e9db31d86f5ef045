(** If a list of pieces passes [run_rightward], each lies left of all later ones. *)
From Coq Require Import Reals Lra List Bool.
From Upe Require Import Pieces PiecesSound Skyline.
Local Open Scope R_scope.

(** A search for height [h] ends at the piece [p]. *)
Fixpoint shows (s : skyline) (h : R) (p : piece) : Prop :=
  match s with
  | Sky => False
  | Wall q => q = p
  | Parted lower b upper => (~ is_above b h /\ shows lower h p) \/ (is_above b h /\ shows upper h p)
  end.

Lemma part_at_shows b s h p :
  shows s h p -> shows (Parted (fst (part_at b s)) b (snd (part_at b s))) h p.
Proof.
  pose proof (is_above_or_not b h).
  induction s as [| q | lower Lower c upper Upper]; simpl in *; [tauto .. |].
  pose proof (compare_borders_spec b c h).
  destruct (compare_borders b c), (part_at b lower), (part_at b upper); simpl in *; tauto.
Qed.

Lemma shorten_top_shows h p : forall s, shows s h p -> shows (shorten_top s) h p.
Proof.
  fix IH 1. intros [| | lower b [| | middle c upper]]; try exact (fun same => same).
  specialize (IH upper). pose proof (no_higher_spec b c h). simpl.
  destruct (no_higher b c); simpl; intuition.
Qed.

Lemma shorten_bottom_shows h p : forall s, shows s h p -> shows (shorten_bottom s) h p.
Proof.
  fix IH 1. intros [| | [| | lower b middle] c upper]; try exact (fun same => same).
  specialize (IH lower). pose proof (no_higher_spec b c h). simpl.
  destruct (no_higher b c); simpl; intuition.
Qed.

Lemma all_left_of_sound s q h p : all_left_of s q = true -> shows s h p -> lies_left p q.
Proof.
  induction s; simpl; [easy | |].
  - intros Test <-. now apply left_of_sound.
  - rewrite andb_true_iff. tauto.
Qed.

(** At its own heights the new piece is seen, and lies right of what was seen. Elsewhere nothing changes. *)
Lemma put_down_shows q s next h : put_down q s = Some next ->
  (reaches q h -> shows next h q) /\
  (forall p, shows s h p -> (reaches q h /\ lies_left p q) \/ (~ reaches q h /\ shows next h p)).
Proof.
  unfold put_down, reaches.
  pose proof (part_at_shows (bottom q) s h) as First. destruct (part_at (bottom q) s) as [below rest].
  pose proof (part_at_shows (top q) (shorten_bottom rest) h) as Second.
  destruct (part_at (top q) _) as [hidden above], (all_left_of hidden q) eqn:Test; intros [= <-].
  simpl in *. split; [tauto |]. intros p [[? Below] | [? Rest]]%First.
  - apply shorten_top_shows in Below. tauto.
  - apply shorten_bottom_shows, Second in Rest as [[? Hidden] | [? Above%shorten_bottom_shows]]; [| tauto].
    apply (all_left_of_sound _ q) in Hidden; tauto.
Qed.

(** What is seen now lies left of all that is still to come. *)
Lemma shown_lies_left pieces : forall s p q h,
  run_rightward s pieces = true -> shows s h p -> In q pieces -> reaches p h -> reaches q h ->
  along (carrier p) h < along (carrier q) h.
Proof.
  induction pieces as [| first rest IH]; [easy |]. simpl. intros s p q h Run Shown Later P Q.
  destruct (put_down first s) as [next |] eqn:Put; [| easy].
  destruct (put_down_shows _ _ _ h Put) as [New Old].
  destruct (Old p Shown) as [[Reaches Left] | [Misses Still]], Later as [-> | Later]; [auto | | easy | eauto].
  apply Rlt_trans with (along (carrier first) h); eauto.
Qed.

Theorem run_rightward_sound pieces :
  forall s, run_rightward s pieces = true -> ForallOrdPairs lies_left pieces.
Proof.
  induction pieces as [| p rest IH]; [constructor |]. simpl. intros s Run.
  destruct (put_down p s) as [next |] eqn:Put; [| easy]. constructor; [| eauto].
  apply Forall_forall. intros q Later h P Q.
  apply (shown_lies_left rest next); auto. now apply (put_down_shows _ _ _ h Put).
Qed.
