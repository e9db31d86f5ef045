(** Every extension has a layout. This is where the proof for the tables leaves the plane.

    LeftToRight.v ranks the vertices and edges from left to right. The interval of an edge is its rank, and the
    interval of a vertex is the least one that holds its own rank and those of its edges. The slab of a vertex
    comes from counting the levels under it. *)
From Coq Require Import NArith ZArith QArith Qreals Reals Lra Lia List Bool Sorted.
From Upe Require Import Problem Lookup Pieces PiecesSound Survey Layout.
From Upe Require LeftToRight Positions.
Import ListNotations.
Local Open Scope R_scope.
Local Opaque locate.
Local Arguments Z.mul : simpl never.

(** * Lists and tables *)

Lemma in_positions {A} (l : list A) : forall first i,
  In i (positions first l) <-> (N.to_nat first <= N.to_nat i < N.to_nat first + length l)%nat.
Proof. induction l as [| a l IH]; intros first i; simpl; [| rewrite IH]; lia. Qed.

Lemma positions_distinct {A} (l : list A) : forall first, NoDup (positions first l).
Proof. induction l as [| a l IH]; constructor; [rewrite in_positions; lia | apply IH]. Qed.

Lemma in_positions_nth {A} (l : list A) i : In i (positions 0 l) <-> nth_error l (N.to_nat i) <> None.
Proof. rewrite in_positions, nth_error_Some. lia. Qed.

Lemma tabulate_nth {A B} (f : A -> B) default l i :
  tabulate f default l i = match nth_error l (N.to_nat i) with Some a => f a | None => default end.
Proof. unfold tabulate. rewrite find_table_of, nth_error_map. now destruct (nth_error l _). Qed.

(** How many members of a list are at most [r]. It turns an order of reals into an order of integers. *)
Fixpoint count_up_to (l : list R) (r : R) : Z :=
  match l with [] => 0 | s :: rest => count_up_to rest r + if Rle_dec s r then 1 else 0 end%Z.

Lemma count_range l r : (0 <= count_up_to l r <= Z.of_nat (length l))%Z.
Proof. induction l as [| s l IH]; cbn [count_up_to length]; [| destruct (Rle_dec s r)]; lia. Qed.

Lemma count_weakly l r s : r <= s -> (count_up_to l r <= count_up_to l s)%Z.
Proof. intro. induction l as [| t l IH]; simpl; [| destruct (Rle_dec t r), (Rle_dec t s)]; lia || lra. Qed.

Lemma count_strictly l r s : r < s -> In s l -> (count_up_to l r < count_up_to l s)%Z.
Proof.
  intro Less. induction l as [| t l IH]; [easy |]. pose proof (count_weakly l r s (Rlt_le _ _ Less)).
  intros [-> | ?%IH]; simpl; destruct (Rle_dec _ r), (Rle_dec _ s); lia || lra.
Qed.

Lemma count_sorted l : StronglySorted Rlt l ->
  forall i r, nth_error l i = Some r -> count_up_to l r = (Z.of_nat i + 1)%Z.
Proof.
  induction 1 as [| s l _ IH Least]; intros [| i] r; try easy; cbn [count_up_to nth_error].
  - intros [= ->]. destruct (Rle_dec r r); [clear IH | lra].
    induction Least as [| t l ? _ IH]; [easy |]. simpl in *. destruct (Rle_dec t r); lia || lra.
  - intro At. rewrite (IH _ _ At). apply nth_error_In, (proj1 (Forall_forall _ _) Least) in At.
    destruct (Rle_dec s r); lia || lra.
Qed.

Lemma lower_spec g h : BoolSpec (Q2R g < Q2R h) (Q2R h <= Q2R g) (lower g h).
Proof. unfold lower. destruct (compare_heights_spec g h); constructor; lra. Qed.

Lemma increasing_sorted levels : increasing levels = true -> StronglySorted Rlt (map Q2R levels).
Proof.
  intro Increasing. apply Sorted_StronglySorted; [exact Rlt_trans |].
  induction levels as [| g [| h levels] IH]; [repeat constructor .. |].
  cbn [increasing] in Increasing. destruct (lower_spec g h); [| easy]. constructor; [now apply IH | now constructor].
Qed.

Lemma shared_height_within one other h : shared_height one other = Some h ->
  Q2R (fst one) <= Q2R h <= Q2R (snd one) /\ Q2R (fst other) <= Q2R h <= Q2R (snd other).
Proof.
  assert (Half : forall q, Q2R (q / 2) = Q2R q / 2) by (intro; rewrite Q2R_div by easy; unfold Q2R at 2; simpl; lra).
  unfold shared_height.
  destruct (lower_spec (fst one) (fst other)), (lower_spec (snd one) (snd other));
    match goal with |- context [compare_heights ?g ?h] => destruct (compare_heights_spec g h) end;
    intros [= <-]; rewrite ?Half, ?Q2R_plus; lra.
Qed.

(** The least and the greatest value of a function on [first :: rest] are both attained. *)
Lemma extremes {A} (f : A -> Z) first rest :
  let least := fold_right (fun a => Z.min (f a)) (f first) rest in
  let greatest := fold_right (fun a => Z.max (f a)) (f first) rest in
  In least (map f (first :: rest)) /\ In greatest (map f (first :: rest)) /\
  forall a, In a (first :: rest) -> (least <= f a <= greatest)%Z.
Proof.
  induction rest as [| b rest (Least & Greatest & Between)]; simpl in *.
  - split; [auto | split; [auto | intros a [-> | []]; lia]].
  - split; [apply Z.min_case; tauto | split; [apply Z.max_case; tauto |]].
    intros a [Member | [-> | Member]]; try specialize (Between a ltac:(tauto)); lia.
Qed.

Section Extension.
  Variables (I : instance) (D : drawing) (levels : list Q).
  Hypotheses (Ext : extension I D) (Increasing : increasing levels = true).

  Let S := survey_of I levels.
  Let X v := x D (N.to_nat v).
  Let Y v := y D (N.to_nat v).

  (** * What the survey holds *)

  Lemma listed_vertex v : In v (vertex_list S) <-> is_vertex I (N.to_nat v).
  Proof. simpl. now rewrite in_positions_nth, nth_error_Some. Qed.

  Lemma listed_edge e : In e (edge_list S) -> exists ed,
    is_edge I (N.to_nat e) ed /\ tail ed = N.to_nat (tail_of S e) /\ head ed = N.to_nat (head_of S e).
  Proof.
    simpl. rewrite in_positions_nth, !tabulate_nth, nth_error_map. unfold is_edge.
    destruct (nth_error _ _) as [ed |]; [| easy]. exists ed. simpl. now rewrite !Nat2N.id.
  Qed.

  Lemma edge_facts e : In e (edge_list S) ->
    Y (tail_of S e) < Y (head_of S e) /\
    forall v, is_end S v e -> In v (vertex_list S) /\ curve D (N.to_nat e) (Y v) = X v.
  Proof.
    intros (ed & Is & Tail & Head)%listed_edge.
    destruct (edges_rise _ _ Ext _ _ Is) as (? & ? & ?), (edges_join _ _ Ext _ _ Is) as (_ & ? & ?).
    rewrite Tail, Head in *. split; [easy |]. intros v [-> | ->]; now rewrite listed_vertex.
  Qed.

  Lemma station_facts v p s : station S v = Some (p, s) ->
    In v (vertex_list S) /\ place D (N.to_nat v) = real p /\
    exists i, nth_error (map Q2R levels) i = Some (Y v) /\ s = (2 * Z.of_nat i + 1)%Z.
  Proof.
    simpl. rewrite in_positions_nth, tabulate_nth. destruct (nth_error _ _) as [[q |] |] eqn:Drawn; try easy.
    apply (drawn_vertices_stay _ _ Ext) in Drawn. unfold station_at. set (i := locate _ _).
    rewrite find_table_of. destruct (nth_error levels _) as [h |] eqn:Level; [| easy].
    cbn [option_map]. destruct (compare_heights_spec (snd q) h); try easy. intro Same.
    assert (q = p /\ s = 2 * Z.of_N i + 1)%Z as [-> ->] by (split; congruence).
    repeat split; try easy. exists (N.to_nat i). rewrite nth_error_map, Level.
    injection Drawn. unfold Y. simpl option_map.
    split; [congruence | lia].
  Qed.

  Lemma polyline_facts e corners : polyline S e = Some corners ->
    In e (edge_list S) /\ exists ps, corners = table_of ps /\ follows (curve D (N.to_nat e)) (map real ps).
  Proof.
    change (polyline S) with (tabulate (polyline_of (station S)) None (map in_binary (edges I))).
    simpl edge_list. rewrite in_positions_nth, tabulate_nth, nth_error_map.
    destruct (nth_error _ _) as [ed |] eqn:Is; [| easy]. unfold polyline_of. cbn [option_map in_binary fst snd].
    destruct (station S (N.of_nat (tail ed))) as [[p ?] |] eqn:Tail; [| easy].
    destruct (bends ed) as [ps |] eqn:Bends; [| easy].
    destruct (station S (N.of_nat (head ed))) as [[q ?] |] eqn:Head; intros [= <-].
    apply station_facts in Tail as (_ & Tail & _), Head as (_ & Head & _). rewrite Nat2N.id in Tail, Head.
    split; [easy |]. eexists. split; [easy |]. rewrite map_cons, map_app, map_cons, <- Tail, <- Head.
    now apply (drawn_edges_stay _ _ Ext).
  Qed.

  (** * Objects as curves *)

  (** The object is a vertex or an edge of the instance. *)
  Definition listed (o : object) : Prop :=
    match o with Vertex v => In v (vertex_list S) | Edge e => In e (edge_list S) | _ => False end.

  (** The lowest and the highest height of an object, and the heights from the one to the other. *)
  Definition bottom (o : object) : R := match o with Vertex v => Y v | Edge e => Y (tail_of S e) | _ => 0 end.
  Definition top (o : object) : R := match o with Vertex v => Y v | Edge e => Y (head_of S e) | _ => 0 end.
  Definition spans (o : object) (h : R) : Prop := listed o /\ bottom o <= h <= top o.

  (** Object [o] passes height [h] at [track o h]. *)
  Definition track (o : object) : R -> R :=
    match o with
    | Vertex v => fun _ => X v
    | Edge e => if in_dec N.eq_dec e (edge_list S) then curve D (N.to_nat e) else fun _ => 0
    | _ => fun _ => 0
    end.

  Lemma track_edge e : In e (edge_list S) -> track (Edge e) = curve D (N.to_nat e).
  Proof. unfold track. now destruct (in_dec _ _ _). Qed.

  Lemma track_continuous o : continuity (track o).
  Proof.
    destruct o as [| | v | e]; unfold track; try destruct (in_dec _ _ _) as [(ed & Is & _)%listed_edge |];
      try now apply continuity_const.
    apply (edges_join _ _ Ext _ _ Is).
  Qed.

  Lemma inner_point o h : bottom o < h < top o -> exists e, o = Edge e /\ In e (edge_list S).
  Proof.
    destruct o as [| | v | e]; try (simpl; lra). exists e. split; [easy |]. revert H. simpl.
    rewrite in_positions_nth, !tabulate_nth, nth_error_map. destruct (nth_error _ _); [easy | simpl; lra].
  Qed.

  Lemma tracks_apart o p h : o <> p -> bottom o < h < top o -> bottom p < h < top p -> track o h <> track p h.
  Proof.
    intros Other O P. destruct (inner_point _ _ O) as (e & -> & E), (inner_point _ _ P) as (f & -> & F).
    rewrite !track_edge by easy. apply listed_edge in E as (ed & E & Te & He), F as (fd & F & Tf & Hf).
    apply (no_crossing _ _ Ext _ _ _ _ h E F); unfold passes; rewrite ?Te, ?He, ?Tf, ?Hf; try easy.
    now intros ->%N2Nat.inj.
  Qed.

  (** The point that the survey computes on a drawn object is on its curve. *)
  Lemma across_sound o one h a : extent S o = Some one -> Q2R (fst one) <= Q2R h <= Q2R (snd one) ->
    across S o h = Some a -> spans o (Q2R h) /\ track o (Q2R h) = Q2R a.
  Proof.
    destruct o as [| | v | e]; try easy; unfold extent, across, spans, listed, bottom, top.
    - destruct (station S v) as [[p s] |] eqn:At; intros [= <-] Within [= <-].
      apply station_facts in At as (? & [= ? ?] & _). simpl in *. unfold Y. repeat split; easy || lra.
    - destruct (station S (tail_of S e)) as [[p s] |] eqn:Tail, (station S (head_of S e)) as [[q t] |] eqn:Head;
        try easy.
      intros [= <-] Within. apply station_facts in Tail as (_ & [= _ Tail] & _), Head as (_ & [= _ Head] & _).
      destruct (polyline S e) as [corners |] eqn:Wall; [| easy]. set (i := locate _ _). clearbody i.
      apply polyline_facts in Wall as (Listed & ps & -> & Follows). rewrite !find_table_of, N2Nat.inj_succ.
      destruct (nth_error ps (N.to_nat i)) as [[x0 y0] |] eqn:Low; [| easy].
      destruct (nth_error ps (Datatypes.S _)) as [[x1 y1] |] eqn:High; [| easy].
      destruct (lower_spec h y0), (lower_spec y1 h); intros [= <-].
      split; [split; [easy | unfold Y; simpl in *; lra] |]. apply (map_nth_error real) in Low, High.
      destruct (Positions.follows_segment _ _ _ _ _ Follows Low High) as [Rises Line].
      specialize (Line (Q2R h)). simpl in Rises, Line.
      rewrite track_edge, Q2R_plus, Q2R_div, Q2R_mult, !Q2R_minus, <- Line; [field | | | easy]; try lra.
      intros Zero%Qeq_eqR. rewrite Q2R_minus, RMicromega.Q2R_0 in Zero. lra.
  Qed.

  (** * Ranks *)

  (** LeftToRight.v wants curves that are numbered. Vertices get the even numbers and edges the odd ones. *)
  Definition number (o : object) : nat :=
    match o with Vertex v => 2 * N.to_nat v | Edge e => 2 * N.to_nat e + 1 | _ => 0 end.
  Definition numbered (n : nat) : object := (if Nat.odd n then Edge else Vertex) (N.of_nat (Nat.div2 n)).

  Lemma number_numbered n : number (numbered n) = n.
  Proof. pose proof (Nat.div2_odd n). unfold numbered. destruct (Nat.odd n); simpl in *; lia. Qed.

  Lemma numbered_number o : listed o -> numbered (number o) = o.
  Proof.
    generalize (number_numbered (number o)). unfold numbered. generalize (N.of_nat (Nat.div2 (number o))).
    destruct (Nat.odd _), o; simpl; intros; easy || lia || (f_equal; lia).
  Qed.

  (** Ranks from 0 up to [limit] that increase from left to right at every height. *)
  Definition ranks (rank : object -> Z) (limit : Z) : Prop :=
    (forall o, 0 <= rank o <= limit)%Z /\
    forall o p h, spans o h -> spans p h -> track o h < track p h -> (rank o < rank p)%Z.

  Lemma ranks_exist : exists rank limit, ranks rank limit.
  Proof.
    pose (numbers := map number (map Vertex (vertex_list S) ++ map Edge (edge_list S))).
    assert (All : forall o, listed o -> In (number o) numbers).
    { intros [] ?; try easy; apply in_map, in_or_app; auto using in_map. }
    destruct (LeftToRight.left_to_right (fun n => bottom (numbered n)) (fun n => top (numbered n))
                (fun n => track (numbered n))) with (l := numbers) as [rank Rank].
    - intro. apply track_continuous.
    - intros m n h Other. apply tracks_apart. intros Same%(f_equal number). now rewrite !number_numbered in Same.
    - exists (fun o => count_up_to (map rank numbers) (rank (number o))). eexists. split; [intro; apply count_range |].
      intros o p h [] [] ?. apply count_strictly; [apply Rank |]; auto using in_map.
      exists h. unfold LeftToRight.spans. now rewrite !numbered_number.
  Qed.

  (** * Intervals *)

  Variables (rank : object -> Z) (limit : Z).
  Hypothesis Ranks : ranks rank limit.

  (** The edges that end at a vertex. An edge has none. *)
  Definition edges_at (o : object) : list object :=
    match o with
    | Vertex v => map Edge (filter (fun e => (v =? tail_of S e) || (v =? head_of S e))%N (edge_list S))
    | _ => []
    end.

  Lemma in_edges_at m v : In m (edges_at (Vertex v)) <-> exists e, Edge e = m /\ In e (edge_list S) /\ is_end S v e.
  Proof.
    unfold edges_at, is_end. rewrite in_map_iff. setoid_rewrite filter_In. setoid_rewrite orb_true_iff.
    now setoid_rewrite N.eqb_eq.
  Qed.

  (** The interval of an object runs from the least rank of itself and its edges to just past the greatest. *)
  Definition start (o : object) : Z :=
    match o with
    | West => -1 | East => limit + 1
    | _ => fold_right (fun m => Z.min (rank m)) (rank o) (edges_at o)
    end.

  Definition stop (o : object) : Z :=
    match o with
    | West => -1 | East => limit + 1
    | _ => fold_right (fun m => Z.max (rank m)) (rank o) (edges_at o)
    end + 1.

  Lemma interval_ends o : o <> West -> o <> East -> exists first last,
    In first (o :: edges_at o) /\ In last (o :: edges_at o) /\ start o = rank first /\ stop o = (rank last + 1)%Z /\
    forall m, In m (o :: edges_at o) -> (start o <= rank m < stop o)%Z.
  Proof.
    destruct (extremes rank o (edges_at o)) as ((first & ? & ?)%in_map_iff & (last & ? & ?)%in_map_iff & Between).
    exists first, last. destruct o; try easy; unfold start, stop;
      (do 4 (split; [easy || lia |])); intros m ?%Between; lia.
  Qed.

  (** A vertex and its edges are at the same point at the height of the vertex. *)
  Lemma same_point o m h : spans o h -> In m (o :: edges_at o) -> spans m h /\ track m h = track o h.
  Proof.
    intros Spans [<- | Member]; [easy |]. destruct o as [| | v |]; try easy.
    apply in_edges_at in Member as (e & <- & Listed & End). destruct (edge_facts _ Listed) as [Rises Ends].
    destruct Spans as [_ Within]. replace h with (Y v) by (simpl in Within; lra). rewrite track_edge by easy.
    split; [split; [easy |] | now apply Ends]. unfold bottom, top. destruct End as [-> | ->]; lra.
  Qed.

  (** What is left of something at one height has its whole interval on the left. *)
  Lemma side_by_side o p h : spans o h -> spans p h -> track o h < track p h -> (stop o <= start p)%Z.
  Proof.
    intros O P Left.
    destruct (interval_ends o) as (_ & last & _ & Last & _ & -> & _); [intros ->; now destruct O .. |].
    destruct (interval_ends p) as (first & _ & First & _ & -> & _); [intros ->; now destruct P .. |].
    destruct (same_point _ _ _ O Last), (same_point _ _ _ P First).
    enough (rank last < rank first)%Z by lia. apply (proj2 Ranks _ _ h); easy || lra.
  Qed.

  Lemma apart_at o p h : spans o h -> spans p h -> track o h <> track p h -> (stop o <= start p \/ stop p <= start o)%Z.
  Proof. intros O P [|]%Rdichotomy; eauto using side_by_side. Qed.

  Lemma interval_range o : (start o < stop o /\ (o <> West -> 0 <= start o) /\ (o <> East -> stop o <= limit + 1))%Z.
  Proof.
    pose proof (proj1 Ranks) as Range. pose proof (Range o). pose proof (interval_ends o) as Ends.
    destruct o; [unfold start, stop; repeat split; easy || lia .. | |];
      (destruct Ends as (first & last & _ & _ & ? & ? & Between); [easy .. |]);
      specialize (Between _ (or_introl eq_refl)); pose proof (Range first); pose proof (Range last); lia.
  Qed.

  Lemma is_left_of_sound o p : is_left_of S o p = true -> (stop o <= start p)%Z.
  Proof.
    assert (Frame : forall o, (o <> West -> stop West <= start o)%Z /\ (o <> East -> stop o <= start East)%Z)
      by (intro; apply interval_range).
    unfold is_left_of. destruct (extent S o) as [one |] eqn:One, (extent S p) as [other |] eqn:Other;
      try (destruct o, p; try easy; intros _; now apply Frame).
    destruct (shared_height one other) as [h |] eqn:Shared; [| now destruct o, p].
    destruct (across S o h) as [a |] eqn:A, (across S p h) as [b |] eqn:B; try now destruct o, p.
    destruct (lower_spec a b); [intros _ | now destruct o, p]. apply shared_height_within in Shared as [O P].
    destruct (across_sound _ _ _ _ One O A), (across_sound _ _ _ _ Other P B).
    apply (side_by_side _ _ (Q2R h)); easy || lra.
  Qed.

  Lemma places_differ u v : In u (vertex_list S) -> In v (vertex_list S) -> u <> v -> Y u = Y v -> X u <> X v.
  Proof.
    intros U%listed_vertex V%listed_vertex Other ? ?. apply Other, N2Nat.inj, (vertices_apart _ _ Ext); try easy.
    unfold place. now f_equal.
  Qed.

  Lemma edge_misses_vertex e v : In e (edge_list S) -> In v (vertex_list S) -> ~ is_end S v e ->
    Y (tail_of S e) <= Y v <= Y (head_of S e) -> curve D (N.to_nat e) (Y v) <> X v.
  Proof.
    intros E V NoEnd Within.
    assert (AtEnd : forall u, is_end S u e -> Y u = Y v -> curve D (N.to_nat e) (Y v) <> X v).
    { intros u End Level. rewrite <- Level. destruct (proj2 (edge_facts _ E) _ End) as [U ->].
      apply places_differ; congruence. }
    destruct Within as [[Over |] [Under |]]; [| eapply AtEnd; [right | symmetry] | eapply AtEnd; [left |] ..]; try easy.
    apply listed_edge in E as (ed & Is & Tail & Head).
    apply (no_vertex_on_an_edge _ _ Ext _ _ _ Is); [now apply listed_vertex | unfold passes; now rewrite Tail, Head].
  Qed.

  (** * Slabs *)

  (** A drawn vertex is on the last level that it counts, and a missing one is over it. *)
  Definition slab_at (v : N) : Z := 2 * count_up_to (map Q2R levels) (Y v) - if is_drawn S v then 1 else 0.

  Lemma slab_at_station v p s : station S v = Some (p, s) -> slab_at v = s /\ (0 < s)%Z /\ In (Y v) (map Q2R levels).
  Proof.
    intro At. unfold slab_at, is_drawn. rewrite At. apply station_facts in At as (_ & _ & i & Level & ->).
    rewrite (count_sorted _ (increasing_sorted _ Increasing) _ _ Level). apply nth_error_In in Level.
    repeat split; easy || lia.
  Qed.

  Lemma ranks_give_layout : inhabited (layout S).
  Proof.
    constructor. refine {| slab := slab_at; height := Y; before := start; after := stop |}.
    - apply positions_distinct.
    - apply positions_distinct.
    - unfold is_drawn. intro v. destruct (station S v) as [[] |] eqn:At; [now apply station_facts in At | easy].
    - unfold is_wall. intro e. destruct (polyline S e) eqn:Wall; [now apply polyline_facts in Wall | easy].
    - intros v e E. apply (edge_facts _ E).
    - apply slab_at_station.
    - intro v. unfold slab_at. rewrite Z.odd_sub, Z.odd_mul. now destruct (is_drawn S v).
    - intro v. pose proof (count_range (map Q2R levels) (Y v)) as Range. rewrite map_length in Range.
      pose proof (slab_at_station v) as Drawn. change (slab_count S) with (2 * Z.of_nat (length levels) + 1)%Z.
      unfold slab_at, is_drawn in *. destruct (station S v) as [[p s] |]; [specialize (Drawn _ _ eq_refl) |]; lia.
    - intros u v Less. pose proof (count_weakly (map Q2R levels) _ _ (Rlt_le _ _ Less)).
      pose proof (slab_at_station v) as Drawn. unfold slab_at in *. unfold is_drawn at 2 4.
      destruct (station S v) as [[p s] |]; [| destruct (is_drawn S u); lia].
      destruct (Drawn _ _ eq_refl) as (_ & _ & ?%(count_strictly _ _ _ Less)). destruct (is_drawn S u); lia.
    - unfold slab_at. now intros u v -> ->.
    - intros e E. apply (edge_facts _ E).
    - apply interval_range.
    - easy.
    - intros v e E End. destruct (interval_ends (Vertex v)) as (_ & _ & _ & _ & _ & _ & Between); [easy .. |].
      apply Between, or_intror, in_edges_at. eauto.
    - apply is_left_of_sound.
    - intros u v U V Other Level. apply (apart_at _ _ (Y v)); [split; [easy | simpl; lra] .. |].
      now apply places_differ.
    - intros e v E V NoEnd Within. apply (apart_at _ _ (Y v)); [easy | split; [easy | simpl; lra] |].
      rewrite track_edge by easy. now apply edge_misses_vertex.
    - intros e f E F Other Within. destruct (edge_facts _ F) as [Rises _].
      pose (h := (Y (tail_of S f) + Rmin (Y (head_of S e)) (Y (head_of S f))) / 2).
      assert (bottom (Edge e) < h < top (Edge e) /\ bottom (Edge f) < h < top (Edge f)).
      { unfold bottom, top, h, Rmin. destruct (Rle_dec _ _); lra. }
      apply (apart_at _ _ h); [split; [easy | lra] .. |]. apply tracks_apart; easy || congruence.
  Qed.
End Extension.

(** Whatever the levels are, an extension has a layout for the survey that they give. *)
Theorem extension_has_layout I levels :
  extendable I -> increasing levels = true -> inhabited (layout (survey_of I levels)).
Proof.
  intros [D Ext] Increasing. destruct (ranks_exist I D levels Ext) as (rank & limit & Ranks).
  now apply (ranks_give_layout I D levels Ext Increasing rank limit).
Qed.
