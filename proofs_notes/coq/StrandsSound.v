(** In every extension, each strand that was read is a rising curve, and they meet only at their ends. *)
From Coq Require Import NArith QArith Qreals Reals Lra Lia List.
Require Import Problem Lookup Keys Paths PathsSound Strands Positions.
Import ListNotations.
Open Scope R_scope.

Definition glue (m : R) (f g : R -> R) (h : R) : R := if Rle_dec h m then f h else g h.

Lemma glue_continuous m f g : continuity f -> continuity g -> f m = g m -> continuity (glue m f g).
Proof.
  intros F G Meet h. destruct (Rtotal_order h m) as [Under | [-> | Over]].
  - apply (continuity_pt_locally_ext f _ (m - h)); [lra | | apply F].
    intros z Near%Rabs_def2. unfold glue. destruct (Rle_dec z m); lra.
  - intros eps Eps. destruct (F m eps Eps) as (a & A & NearF), (G m eps Eps) as (b & B & NearG).
    exists (Rmin a b). split; [now apply Rmin_pos |]. intros z [Z [? ?]%Rmin_Rgt_l]. unfold glue.
    destruct (Rle_dec m m); [| lra]. destruct (Rle_dec z m); [apply NearF | rewrite Meet; apply NearG]; easy.
  - apply (continuity_pt_locally_ext g _ (h - m)); [lra | | apply G].
    intros z Near%Rabs_def2. unfold glue. destruct (Rle_dec z m); lra.
Qed.

Lemma map_all_in {A B} (f : A -> option B) l : forall bs b,
  map_all f l = Some bs -> In b bs -> exists a, In a l /\ f a = Some b.
Proof.
  induction l as [| a l IH]; simpl; intros bs b; [now intros [= <-] |].
  destruct (f a) eqn:First, (map_all f l); try easy. intros [= <-] [-> | Later]; [now exists a; auto |].
  destruct (IH _ _ eq_refl Later) as (c & ? & ?). now exists c; auto.
Qed.

Section Strands.
  Variables (I : instance) (D : drawing).
  Hypothesis Ext : extension I D.

  Notation position := (position I D).
  Notation lies := (lies I D).

  Definition bottom (c : strand) := snd (position (source c)).
  Definition top (c : strand) := snd (position (target c)).

  (** Strand [c] passes height [h] at [f h]. *)
  Record traces (c : strand) (f : R -> R) : Prop := {
    unbroken : continuity f;
    upward : bottom c <= top c;
    through_ends : forall n, In n (ends c) -> lies (position n) (At n) /\ f (snd (position n)) = fst (position n);
    through_inside : forall h, bottom c < h < top c -> exists p, In p (inside c) /\ lies (f h, h) p;
    shape : if straight c then on_line f (position (source c)) (position (target c)) else bottom c < top c
  }.

  Definition along path first inner last :=
    {| source := Vertex first; target := Vertex last; straight := false;
       inside := map OnEdge path ++ map (fun v => At (Vertex v)) inner |}.

  Lemma edge_traced i u v : is_missing_edge I i u v -> traces (along [i] u [] v) (curve D (N.to_nat i)).
  Proof.
    intro Edge. destruct (edges_rise _ _ Ext _ _ Edge) as (U & V & Rises).
    destruct (edges_join _ _ Ext _ _ Edge) as (Continuous & AtU & AtV).
    split; [easy | now apply Rlt_le | | | easy].
    - intros n [<- | [<- | []]]; now split; [constructor |].
    - intros h Passes. exists (OnEdge i). split; [now left |]. eapply on_missing; [split; [apply Edge |] |]; easy.
  Qed.

  Lemma glue_traced i path u v inner w f g : traces (along [i] u [] v) f -> traces (along path v inner w) g ->
    traces (along (i :: path) u (v :: inner) w) (glue (y D (N.to_nat v)) f g).
  Proof.
    intros [F _ EndsF InsideF RisesF] [G _ EndsG InsideG RisesG]. unfold bottom, top in *. simpl in *.
    destruct (EndsF (Vertex u)) as [U FU], (EndsF (Vertex v)) as [V FV]; auto.
    destruct (EndsG (Vertex v)) as [_ GV], (EndsG (Vertex w)) as [W GW]; auto. simpl in *.
    split; unfold bottom, top; simpl; [apply glue_continuous; easy || lra | lra | | | lra]; unfold glue.
    - intros n [<- | [<- | []]]; (split; [easy |]); simpl; destruct (Rle_dec _ _); lra.
    - intros h Between. destruct (Rle_dec h _) as [[Under | ->] | Over].
      + destruct (InsideF h) as (p & [<- | []] & Lies); [lra | eauto].
      + exists (At (Vertex v)). rewrite FV, in_app_iff. simpl. auto.
      + destruct (InsideG h) as (p & Member%in_app_iff & Lies); [lra |]. exists p. rewrite in_app_iff. simpl. tauto.
  Qed.

  Lemma path_traced path c : path_strand (scene_of I) path = Some c -> exists f, traces c f.
  Proof.
    unfold path_strand. destruct (read_path _ _) as [[[first inner] last] |] eqn:Path; [| easy].
    destruct (existsb _ _); intros [= <-]. apply read_path_sound in Path.
    induction Path as [i u v Edge | i path u v inner w Edge _ [g G]]; eexists.
    - apply edge_traced, Edge.
    - apply glue_traced; [apply edge_traced, Edge | apply G].
  Qed.

  Lemma point_traced v c : drawn_strand (scene_of I) (Vertex v) (Vertex v) (Mark v) = Some c -> exists f, traces c f.
  Proof.
    unfold drawn_strand, is_drawn. destruct (spot _ _) eqn:Spot; intros [= <-]. apply spot_vertex in Spot.
    assert (is_vertex I (N.to_nat v)) by (apply nth_error_Some; congruence).
    exists (fun _ => x D (N.to_nat v)). split; unfold bottom, top, on_line; simpl; intros; try lra.
    - now apply continuity_const.
    - replace n with (Vertex v) by tauto. now split; [constructor |].
  Qed.

  Section Segment.
    Variables (e : N) (ed : edge) (ps : list point).
    Hypotheses (Edge : is_edge I (N.to_nat e) ed) (Bends : bends ed = Some ps).

    Let Follows := drawn_edges_stay _ _ Ext _ _ _ Edge Bends.

    (** Node [n] is corner [k] of the edge, counted from its tail. *)
    Definition is_corner (n : node) (k : nat) :=
      nth_error (polyline D ed ps) k = Some (position n) /\ lies (position n) (At n).

    Lemma last_corner : nth_error (polyline D ed ps) (S (length ps)) = Some (place D (head ed)).
    Proof. simpl. now rewrite nth_error_app2, map_length, Nat.sub_diag by (rewrite map_length; lia). Qed.

    Lemma corner_heights k a : nth_error (polyline D ed ps) k = Some a ->
      y D (tail ed) <= snd a <= y D (head ed) /\ ((0 < k <= length ps)%nat -> passes D ed (snd a)).
    Proof.
      intro A. assert (k < length (polyline D ed ps))%nat as Length by (apply nth_error_Some; congruence).
      simpl in Length. rewrite app_length, map_length in Length. simpl in Length.
      destruct (follows_upward _ _ 0 _ Follows eq_refl _ _ A) as [Over First].
      destruct (follows_upward _ _ _ _ Follows A _ _ last_corner) as [Under Last]. simpl in *.
      repeat split; try (apply Over || apply Under; lia).
      - destruct k; [right; apply First | left; apply Over]; lia.
      - destruct (Nat.eq_dec k (S (length ps))); [right; apply Last | left; apply Under]; lia.
    Qed.

    Lemma tail_is_corner : is_corner (Vertex (N.of_nat (tail ed))) 0.
    Proof. split; [| constructor]; simpl; rewrite Nat2N.id; try easy. now apply (edges_rise _ _ Ext _ _ Edge). Qed.

    Lemma head_is_corner : is_corner (Vertex (N.of_nat (head ed))) (S (length ps)).
    Proof.
      split; [rewrite last_corner | constructor]; simpl; rewrite Nat2N.id; try easy.
      now apply (edges_rise _ _ Ext _ _ Edge).
    Qed.

    Lemma bend_is_drawn i : is_drawn (scene_of I) (Bend e i) = true <-> (N.to_nat i < length ps)%nat.
    Proof.
      unfold is_drawn. rewrite (spot_bend _ _ _ _ Edge), <- nth_error_Some. unfold bend_list. rewrite Bends.
      now destruct (nth_error _ _).
    Qed.

    Lemma bend_is_corner i : is_drawn (scene_of I) (Bend e i) = true -> is_corner (Bend e i) (S (N.to_nat i)).
    Proof.
      intro Drawn. pose proof (proj1 (bend_is_drawn i) Drawn) as Early. unfold is_drawn in Drawn.
      destruct (spot _ _) as [p |] eqn:Spot; [| easy]. unfold is_corner. rewrite (position_drawn _ _ Ext _ _ Spot).
      rewrite (spot_bend _ _ _ _ Edge) in Spot. unfold bend_list in Spot. rewrite Bends in Spot.
      assert (Here : nth_error (polyline D ed ps) (S (N.to_nat i)) = Some (real p)).
      { simpl. rewrite nth_error_app1 by now rewrite map_length. now apply map_nth_error. }
      split; [easy |]. apply (at_bend _ _ _ e ed ps); [split; [| split] | |]; try easy.
      - apply (corner_heights _ _ Here). lia.
      - destruct (nth_error (polyline D ed ps) (N.to_nat i)) as [a |] eqn:Before.
        + destruct (follows_segment _ _ _ _ _ Follows Before Here). now apply (on_line_ends _ a).
        + apply nth_error_None, le_S, nth_error_None in Before. congruence.
    Qed.

    Lemma corners_traced i low high : is_corner low (N.to_nat i) -> is_corner high (S (N.to_nat i)) ->
      traces {| source := low; target := high; straight := true; inside := [OnSegment e i] |} (curve D (N.to_nat e)).
    Proof.
      intros [Low LiesLow] [High LiesHigh]. destruct (follows_segment _ _ _ _ _ Follows Low High) as [Rises Line].
      destruct (on_line_ends _ _ _ Rises Line). split; [| now apply Rlt_le | | | easy].
      - apply (edges_join _ _ Ext _ _ Edge).
      - now intros n [<- | [<- | []]].
      - intros h Between. exists (OnSegment e i). split; [now left |].
        apply (on_segment _ _ _ e ed ps i (position low) (position high)); try easy. split; [| split]; try easy.
        destruct (corner_heights _ _ Low) as [? _], (corner_heights _ _ High) as [? _].
        unfold passes, bottom, top in *. simpl in *. lra.
    Qed.
  End Segment.

  Lemma segment_traced e i c : segment_strand (scene_of I) e i = Some c -> exists f, traces c f.
  Proof.
    unfold segment_strand, drawn_strand. simpl arcs. rewrite find_table_of.
    destruct (nth_error _ _) as [[t h [ps |]] |] eqn:Edge; try easy.
    destruct (andb _ _) eqn:Drawn; intros [= <-]. apply andb_prop, proj1 in Drawn.
    pose proof (bend_is_drawn _ _ _ Edge eq_refl) as Counted.
    eexists. apply (corners_traced _ _ _ Edge eq_refl).
    - destruct (N.eqb_spec i 0) as [-> | Later]; [now apply (tail_is_corner _ _ _ Edge) |].
      replace (N.to_nat i) with (S (N.to_nat (N.pred i))) by lia. now apply bend_is_corner.
    - destruct (is_drawn _ (Bend e i)) eqn:Next; [now apply bend_is_corner |].
      replace (N.to_nat i) with (length ps); [now apply (head_is_corner _ _ _ Edge) |].
      assert (~ (N.to_nat i < length ps)%nat) by (rewrite <- Counted; congruence).
      destruct (N.eqb_spec i 0); [| apply Counted in Drawn]; lia.
  Qed.

  Theorem part_traced p c : read_part (scene_of I) p = Some c -> exists f, traces c f.
  Proof. destruct p; [apply path_traced | apply segment_traced | apply point_traced]. Qed.
End Strands.
