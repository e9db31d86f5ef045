(** What holds of regions and their outsides before any curve is drawn: [traverse] computes what it should, a summary
    tells the truth about the walk, and the walk of a face is that of a step with the walk of its outside round it. *)
From Coq Require Import NArith ZArith List Bool Lia.
Require Import Derivations Sweeps Masks LegSets Ranges Regions Outlook Sketches.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

(** Splits the hypotheses that are conjunctions, of either kind. *)
Ltac split_tests :=
  repeat match goal with
         | H : _ /\ _ |- _ => destruct H
         | H : andb _ _ = true |- _ => apply andb_prop in H
         | H : (if ?a then ?b else false) = true |- _ => apply (andb_prop a b) in H
         | H : negb _ = true |- _ => apply negb_true_iff in H
         end.

Lemma in_glue {A} e (main more : list A) x : In x (glue e main more) <-> In x main \/ In x more.
Proof. destruct e; cbn; rewrite in_app_iff; tauto. Qed.

Lemma glue_other {A} e (a b : list A) : glue (other e) a b = glue e b a.
Proof. now destruct e. Qed.

Lemma rev_glue {A} e (a b : list A) : rev (glue e a b) = glue (other e) (rev a) (rev b).
Proof. destruct e; apply rev_app_distr. Qed.

Lemma map_glue {A B} (f : A -> B) e a b : map f (glue e a b) = glue e (map f a) (map f b).
Proof. destruct e; apply map_app. Qed.

Lemma walk_before_spec t : forall later, walk_before t later = walk t ++ later.
Proof. induction t as [| | [] | [] | | |]; intro later; cbn; rewrite ?IHt1, ?IHt2, ?IHt; same_list. Qed.

(** The fast traversal agrees with the plain one. *)
Lemma traverse_spec {R} (visit : view -> list R -> R) t :
  fst (traverse visit t) = summarize t /\ forall f c, snd (traverse visit t) f (summarize c) = visited visit f t c.
Proof.
  induction t; cbn [traverse];
    repeat match goal with IH : _ /\ _ |- context [traverse visit ?m] =>
             match type of IH with context [traverse visit m] => destruct (traverse visit m); cbn in IH;
               destruct IH as [-> ?] end
           end;
    (split; [easy |]); intros f c; cbn [visited snd];
    repeat match goal with Same : forall f c, _ = visited _ _ _ _ |- _ => rewrite <- Same; clear Same end; easy.
Qed.

Lemma traverse_face_spec {R} (visit : view -> list R -> R) t : traverse_face visit t = visited visit Up t StartStep.
Proof. apply (proj2 (traverse_spec visit t) Up StartStep). Qed.

Lemma has_two_gates_spec t : has_two_gates (summarize t) = two_gates t.
Proof.
  induction t as [| | e | e | e | |]; try easy; cbn; rewrite <- ?IHt1, <- ?IHt2, <- ?IHt; unfold has_two_gates; cbn.
  - now destruct (gates_of (summarize t1)), e.
  - unfold has_two_gates. now destruct (gates_of (summarize t1)), (gates_of (summarize t2)).
  - now destruct (gates_of (summarize t)), e.
Qed.

(** The extent is a tight hull of the walk. *)
Definition is_extent (r : range) (spots : spot -> Prop) : Prop :=
  (forall x, spots x -> within r (position x)) /\
  forall a b, r = Some (a, b) -> (exists x, spots x /\ position x = a) /\ (exists x, spots x /\ position x = b).

Lemma is_extent_hull r s (X Y Z : spot -> Prop) :
  is_extent r X -> is_extent s Y -> (forall x, Z x <-> X x \/ Y x) -> is_extent (hull r s) Z.
Proof.
  intros [Inside Ends] [Inside' Ends'] Union. split; [intros x Member%Union; apply within_hull; intuition |].
  setoid_rewrite Union. clear - Ends Ends'. destruct r as [[a b] |], s as [[c d] |]; intros ? ? [= <- <-];
    try destruct (Ends _ _ eq_refl) as [(? & ? & ?) (? & ? & ?)]; try destruct (Ends' _ _ eq_refl)
      as [(? & ? & ?) (? & ? & ?)];
    split; try apply N.min_case; try apply N.max_case; eauto.
Qed.

Lemma extent_spec t : is_extent (extent (summarize t)) (fun x => In x (walk t)).
Proof.
  assert (One : forall x, is_extent (Some (position x, position x)) (fun y => In y [x])).
  { intro x. split; [intros y [<- | []]; cbn; lia | intros a b [= <- <-]; split; exists x; cbn; auto]. }
  induction t as [| | | | | p | p]; [easy | apply One | | | easy | |].
  1, 2: eapply is_extent_hull; [eassumption | eassumption | apply in_glue].
  all: eapply (is_extent_hull (r := (Some (p, p)))); [apply (One (pole p)) | eassumption |]; intro; cbn;
    rewrite ?in_app_iff; cbn; tauto.
Qed.

Lemma is_disc_spec t : is_disc (summarize t) = true -> disc t.
Proof.
  induction t as [| | | | | p m IH |]; cbn; intro; split_tests; auto; try easy. split; [auto |].
  destruct (extent_spec m) as [Inside _]. destruct (extent (summarize m)); [easy |].
  destruct (walk m) as [| x]; [easy | destruct (Inside x); now left].
Qed.

(** ** Lanes *)

(** The lane [b] has all that [a] has. *)
Definition lane_le (a b : lane) : Prop :=
  (forall l, member l (lane_legs a) -> member l (lane_legs b)) /\
  (forall v, has (lane_marks a) v = true -> has (lane_marks b) v = true) /\
  (forall v, has (lane_allowed a) v = true -> has (lane_allowed b) v = true) /\
  (forall p, within (lane_hull a) p -> within (lane_hull b) p).

Lemma lane_le_refl a : lane_le a a.
Proof. now unfold lane_le. Qed.

Lemma lane_le_trans a b c : lane_le a b -> lane_le b c -> lane_le a c.
Proof. unfold lane_le. intuition. Qed.

Lemma lane_le_both a b : lane_le a (both_lanes a b) /\ lane_le b (both_lanes a b).
Proof. repeat split; intros; cbn; rewrite ?member_either, ?has_union; auto using within_hull. Qed.

Lemma widen_keeps s e more gate : lane_le (lane_at s gate) (lane_at (widen s e more) gate).
Proof. destruct s, e, gate; apply lane_le_refl || apply lane_le_both. Qed.

Lemma widen_adds s e more gate : gate = e \/ are_two s = false -> lane_le more (lane_at (widen s e more) gate).
Proof. destruct s, e, gate; intros []; easy || apply lane_le_both. Qed.

Lemma one_lane t e e' : two_gates t = false -> behind (summarize t) e = behind (summarize t) e'.
Proof. rewrite <- has_two_gates_spec. unfold has_two_gates, behind. now destruct (gates_of _). Qed.

(** ** A step within its face *)

Lemma shape_spec t : forall two, shape t = Some two -> regular t /\ two_gates t = two.
Proof.
  induction t; cbn; intros two Shape; auto; try (now injection Shape as <-);
    repeat match type of Shape with context [match ?test with _ => _ end] => destruct test; try discriminate Shape end;
    repeat match goal with IH :
      forall two, _ -> _ |- _ => first [destruct (IH _ eq_refl) as [? ->] | destruct (IH _ Shape) as [? ->]];
      clear IH end;
    try injection Shape as <-; rewrite ?andb_true_r; easy.
Qed.

(** In a face, the numbers of gates fit together on both sides of every step. *)
Lemma sits_regular face f t c : shape face = Some false -> sits face f t c -> regular t /\ regular c.
Proof.
  intros Face Sits. enough (shape t = Some (two_gates c) /\ regular c) as [[? _]%shape_spec ?] by easy.
  induction Sits; [easy | ..]; destruct IHSits as [Shape Regular]; cbn in Shape |- *; auto;
    try (destruct (shape m) as [[] |] eqn:Main; try discriminate Shape);
    try (destruct (shape s) as [[] |] eqn:More; try discriminate Shape);
    try (destruct (takes_vertices _ _ m); try discriminate Shape);
    try apply shape_spec in Main as [? Main]; try apply shape_spec in More as [? More];
    injection Shape as <-; rewrite ?Main, ?More; easy.
Qed.

(** Lemma 4, part 2: the inner side is an interval of the walk, and the outer side is the rest, read on from there. *)
Lemma sits_walk face f t c :
  sits face f t c -> exists before after, walk face = before ++ walk t ++ after /\ walk c = after ++ before.
Proof.
  induction 1 as [| ? [] ? ? ? _ IH | ? [] ? ? ? _ IH | ? [] ? ? ? _ IH | ? [] ? ? ? _ IH | ? ? ? ? ? _ IH
    | ? ? ? ? _ IH | ? ? ? ? _ IH];
    [exists [], []; split; same_list | ..]; destruct IH as (before & after & -> & Outer); cbn; rewrite Outer;
    first [ exists before, after; split; same_list
          | exists (before ++ walk s), after; split; same_list | exists before, (walk s ++ after); split; same_list
          | exists (before ++ walk m), after; split; same_list | exists before, (walk m ++ after); split; same_list
          | exists (before ++ [pole p]), after; split; same_list | exists before, (pole p :: after); split; same_list ].
Qed.

Lemma sits_spots face f t c x : sits face f t c -> In x (walk face) <-> In x (walk t) \/ In x (walk c).
Proof. intros (before & after & -> & ->)%sits_walk. rewrite !in_app_iff. tauto. Qed.

Lemma walk_outside t c : walk (outside t c) = walk c.
Proof. now destruct t. Qed.

Lemma regular_outside t c : regular c -> regular (outside t c).
Proof. now destruct t. Qed.

Lemma ascending_app rank a b :
  ascending rank (a ++ b) <-> ascending rank a /\ ascending rank b /\ forall x y, In x a -> In y b ->
  (rank x < rank y)%Z.
Proof.
  induction a as [| z a IH]; cbn; [tauto |]. rewrite IH. setoid_rewrite in_app_iff. intuition (subst; auto).
Qed.

Lemma ascending_ext rank rank' spots :
  ascending rank spots -> (forall x y, In x spots -> In y spots -> (rank x < rank y -> rank' x < rank' y)%Z) ->
  ascending rank' spots.
Proof. induction spots; cbn; intuition. Qed.

Lemma ascending_injective rank spots x y : ascending rank spots -> In x spots -> In y spots -> rank x = rank y -> x = y.
Proof.
  induction spots as [| z spots IH]; [easy |].
  intros [Least ?] [<- | X] [<- | Y]; auto; [apply Least in Y | apply Least in X]; lia.
Qed.

(** ** Changing what is allowed changes nothing else *)

Lemma walk_allowing all t : walk (allowing all t) = walk t.
Proof. induction t; cbn; congruence. Qed.

Lemma takes_vertices_allowing all two e t : takes_vertices two e (allowing all t) = takes_vertices two e t.
Proof. now destruct t. Qed.

Lemma shape_allowing all t : shape (allowing all t) = shape t.
Proof.
  induction t; cbn; rewrite ?IHt1, ?IHt2, ?IHt, ?takes_vertices_allowing; try easy.
  destruct (shape t1); now rewrite ?takes_vertices_allowing.
Qed.

Lemma allowing_twice all t : allowing all (allowing all t) = allowing all t.
Proof. induction t; cbn; congruence. Qed.
