(** A derivation for the missing graph gives one for the graph of a failure, if it places the failure's sites.

    Every arc of a route is renamed to the edge that the route becomes, and all other arcs are dropped. Passing
    a vertex of the failure is then passing that vertex. Passing any other site changes nothing, because the same
    edge, or none, arrives there and leaves. *)
From Coq Require Import NArith Lia List Bool Permutation.
From Upe Require Import Keys Distinct Survey TilingSound Derivations Sweeps MissingGraph Failures.
From Upe Require Strands.
Import ListNotations.
Local Open Scope N_scope.

Lemma map_all_spec {A B} (f : A -> option B) l : forall results,
  Strands.map_all f l = Some results -> map f l = map Some results.
Proof.
  induction l as [| a l IH]; simpl; intros results; [now intros [= <-] |].
  destruct (f a), (Strands.map_all f l); intros [= <-]. simpl. f_equal. auto.
Qed.

Lemma map_all_result {A B} (f : A -> option B) l results b :
  Strands.map_all f l = Some results -> In b results -> exists a, f a = Some b /\ In a l.
Proof. intros Same%map_all_spec Member%(in_map Some). now rewrite <- Same, in_map_iff in Member. Qed.

Lemma all_different_sound {A} (key : A -> positive) l : all_different (map key l) = true -> NoDup l.
Proof.
  unfold all_different. destruct (distinct_keys _) eqn:Keys; [| easy].
  now apply distinct_keys_sound in Keys as [?%NoDup_map_inv _].
Qed.

Lemma in_first_appearances l a : In a (first_appearances l) <-> In a l.
Proof.
  enough (Unseen : forall seen, In a (unseen_members seen l) <-> In a l /\ has_key seen (N.succ_pos a) <> true)
    by (unfold first_appearances; rewrite Unseen; now destruct a).
  induction l as [| b l IH]; intro seen; simpl; [easy |]. pose proof (succ_pos_inj b a).
  destruct (has_key seen (N.succ_pos b)) eqn:Seen; simpl; rewrite IH, ?has_add_key;
    destruct (N.eq_dec b a) as [-> |]; intuition congruence.
Qed.

Lemma source_site f k v : source f k = Site v <-> origin f k = Some v.
Proof. unfold source. destruct (origin f k); [split; congruence | now destruct k]. Qed.

Lemma source_drawn f k v : source f k = Drawn v <-> exists l, k = Leg l /\ anchor l = v /\ leg_facing l = f.
Proof.
  split; [| intros ([? ? ? []] & -> & <- & <-); easy].
  destruct k as [[? ? ? []] | |], f; intros [= <-]; now eexists.
Qed.

(** * Routes *)

(** The end that a route leaves, when it is followed in the direction [f]. *)
Definition route_start (f : facing) (r : route) : endpoint := match f with Up => lower_end r | Down => upper_end r end.

Lemma route_along_sound arcs : forall r, route_along arcs = Some r -> parts r = arcs /\
  map (source Up) arcs = lower_end r :: map Site (inner r) /\
    map (source Down) arcs = map Site (inner r) ++ [upper_end r].
Proof.
  induction arcs as [| k [| next rest] IH]; intro r; [easy | now intros [= <-] |].
  change (route_along (k :: next :: rest)) with
    (match source Down k, route_along (next :: rest) with
     | Site s, Some (Build_route (Site t) inner last _) =>
         if s =? t then Some (Build_route (source Up k) (s :: inner) last (k :: next :: rest)) else None
     | _, _ => None
     end).
  destruct (source Down k) as [| s |] eqn:Head, (route_along (next :: rest)) as [[[| t |] ? ? ?] |]; try easy.
  destruct (N.eqb_spec s t) as [<- |]; intros [= <-]. destruct (IH _ eq_refl) as (_ & ? & ?). simpl in *.
  repeat split; congruence.
Qed.

(** In either direction, one part leaves the start of the route, and one leaves each inner site. *)
Definition is_path (r : route) : Prop :=
  forall f, Permutation (map (source f) (parts r)) (route_start f r :: map Site (inner r)).

Lemma route_is_path arcs r : route_along arcs = Some r -> is_path r.
Proof.
  intros (Parts & Upward & Downward)%route_along_sound [|]; rewrite Parts; [now rewrite Upward |].
  rewrite Downward. symmetry. apply Permutation_cons_append.
Qed.

Lemma in_graph_sites routes s : In s (graph_sites routes) <-> exists r f, In r routes /\ route_start f r = Site s.
Proof.
  unfold graph_sites, end_sites. rewrite in_first_appearances, in_flat_map.
  assert (Only : forall x, In s (site_list x) <-> x = Site s) by (intros []; simpl; intuition congruence).
  setoid_rewrite in_app_iff. setoid_rewrite Only.
  split; [intros (r & ? & [|]); exists r; [exists Up | exists Down] | intros (r & [|] & ? & ?); exists r]; auto.
Qed.

Lemma index_of_nth s sites : In s sites -> nth_error sites (N.to_nat (index_of s sites)) = Some s.
Proof.
  induction sites as [| t sites IH]; [easy |]. simpl. destruct (N.eqb_spec s t) as [-> |]; [easy |].
  rewrite N2Nat.inj_succ. intros [|]; [congruence | now apply IH].
Qed.

Lemma index_of_injective s t sites : In s sites -> In t sites -> index_of s sites = index_of t sites -> s = t.
Proof. intros ?%index_of_nth ?%index_of_nth. congruence. Qed.

Lemma contract_all_routes sites routes : forall first, map fst (contract_all sites first routes) = routes.
Proof. induction routes; simpl; congruence. Qed.

Lemma in_contract_all sites r k routes : forall first,
  In (r, k) (contract_all sites first routes) -> In r routes /\ exists i, first <= i /\ k = contracted sites i r.
Proof.
  induction routes as [| q routes IH]; [easy |]. simpl. intros first [[= -> <-] | (? & i & ? & ?)%IH].
  - split; [auto | now exists first].
  - split; [auto | exists i; split; [lia | easy]].
Qed.

Lemma contract_all_distinct sites routes : forall first,
  ~ In Divider (map snd (contract_all sites first routes)) -> NoDup (map snd (contract_all sites first routes)).
Proof.
  induction routes as [| r routes IH]; simpl; intros first Proper; constructor; [| auto].
  intros ([q k] & Same & (_ & i & ? & ->)%in_contract_all)%in_map_iff. apply Proper. left. revert Same.
  unfold contracted. simpl.
  destruct (lower_end r), (upper_end r), (lower_end q), (upper_end q); try easy; intros [= ?]; lia.
Qed.

Definition arc_eq_dec (k l : arc) : {k = l} + {k <> l}.
Proof. repeat decide equality. Defined.

(** * Contracting the routes *)

Section Minor.
  Variables (whole : graph) (routes : list route).

  Let sites := graph_sites routes.
  Let labelled := contract_all sites 0 routes.
  Let minor := {| vertex_count := N.of_nat (length sites); graph_edges := map snd labelled |}.

  Hypotheses
    (Paths : forall r, In r routes -> is_path r /\ incl (parts r) (graph_edges whole))
    (NoSharedArc : NoDup (flat_map parts routes))
    (NoSharedSite : NoDup (sites ++ flat_map inner routes))
    (Proper : ~ In Divider (graph_edges minor)).

  (** The edge that an arc becomes, if any, and the vertex that a site becomes, if any. *)
  Definition rename (k : arc) : list arc :=
    if arc_eq_dec k Divider then [Divider]
    else match List.find (fun x => if in_dec arc_eq_dec k (parts (fst x)) then true else false) labelled with
         | Some (_, edge) => [edge]
         | None => []
         end.

  Definition renumber (s : N) : list N := if in_dec N.eq_dec s sites then [index_of s sites] else [].

  Lemma label_route r k : In (r, k) labelled -> In r routes.
  Proof. apply in_contract_all. Qed.

  Lemma one_route {B} (of : route -> list B) x y b : NoDup (flat_map of routes) ->
    In x labelled -> In y labelled -> In b (of (fst x)) -> In b (of (fst y)) -> x = y.
  Proof.
    rewrite <- (contract_all_routes sites routes 0), flat_map_concat_map, map_map, <- flat_map_concat_map.
    apply (in_one_part (fun x => of (fst x))).
  Qed.

  (** An arc is renamed to the edge of the one route that it is part of. *)
  Lemma in_rename f k edge :
    source f k <> Nowhere -> In edge (rename k) <-> exists r, In (r, edge) labelled /\ In k (parts r).
  Proof.
    unfold rename. destruct (arc_eq_dec k Divider) as [-> | _]; [now destruct f | intros _].
    destruct (List.find _ _) as [[r found] |] eqn:Found.
    - apply find_some in Found as [Labelled Part].
      destruct (in_dec _ _ _); [| easy]. split; [intros [<- | []]; eauto |].
      intros (q & Labelled' & ?). left. now injection (one_route parts _ _ k NoSharedArc Labelled Labelled').
    - split; [easy |]. intros (r & Labelled%(find_none _ _ Found) & ?). now destruct (in_dec _ _ _).
  Qed.

  Lemma rename_at_most_one k : rename k = [] \/ exists edge, rename k = [edge].
  Proof. unfold rename. destruct (arc_eq_dec _ _); [| destruct (List.find _ _) as [[] |]]; eauto. Qed.

  Lemma start_is_not_inner f r q v : In r routes -> In q routes -> route_start f r = Site v -> ~ In v (inner q).
  Proof.
    intros R Q Start Inner. apply (proj2 (proj2 (proj1 (distinct_app_iff _ _) NoSharedSite)) v).
    - apply in_graph_sites. eauto.
    - apply in_flat_map. eauto.
  Qed.

  (** An edge of the minor has the ends of its route. *)
  Lemma edge_source f r k : In (r, k) labelled ->
    source f k = match route_start f r with Site s => Site (index_of s sites) | x => x end.
  Proof.
    intro Labelled. assert (Edge : k <> Divider) by (intros ->; apply Proper, (in_map snd _ _ Labelled)).
    apply in_contract_all in Labelled as (_ & i & _ & ->). unfold contracted, route_start in *.
    now destruct f, (lower_end r), (upper_end r).
  Qed.

  Lemma part_leaving f r x : In r routes ->
    (exists k, source f k = x /\ In k (parts r)) <-> route_start f r = x \/ exists v, Site v = x /\ In v (inner r).
  Proof. intro R. rewrite <- !in_map_iff, (proj1 (Paths r R) f). easy. Qed.

  (** Arcs that leave one point are parts of different routes. *)
  Lemma renamed_distinct f x arcs : x <> Nowhere -> NoDup arcs -> (forall k, In k arcs -> source f k = x) ->
    NoDup (flat_map rename arcs).
  Proof.
    intros Somewhere Distinct Leave. apply distinct_flat_map; [easy | |].
    { intro k. destruct (rename_at_most_one k) as [-> | [edge ->]]; repeat constructor; easy. }
    intros k l edge K%Leave L%Leave (r & Labelled & PartK)%(in_rename f) (q & Labelled' & PartL)%(in_rename f);
      try congruence.
    injection (distinct_images snd _ _ _ (contract_all_distinct _ _ _ Proper) Labelled' Labelled eq_refl) as ->.
    apply label_route in Labelled. apply (distinct_images (source f) (parts r)); try congruence.
    rewrite (proj1 (Paths r Labelled) f). constructor.
    - intros (v & Start & Inner)%in_map_iff. now apply (start_is_not_inner f r r v).
    - apply distinct_map; [congruence |].
      apply (distinct_part _ routes); [now apply distinct_app_iff in NoSharedSite | easy].
  Qed.

  (** The edges at a site, after renaming, are those whose routes start there or pass through. *)
  Lemma renamed_star f v arcs : star whole f v arcs -> NoDup (flat_map rename arcs) /\
    forall edge, In edge (flat_map rename arcs) <->
      exists r, In (r, edge) labelled /\ (route_start f r = Site v \/ In v (inner r)).
  Proof.
    intros [Distinct Members].
    assert (Leave : forall k, In k arcs -> source f k = Site v) by (intros k ?%Members; now apply source_site).
    split; [now apply (renamed_distinct f (Site v)) |]. intro edge. rewrite in_flat_map. split.
    - intros (k & K%Leave & (r & Labelled & Part)%(in_rename f)); [| congruence]. exists r. split; [easy |].
      destruct (proj1 (part_leaving f r (Site v) (label_route _ _ Labelled))) as [| (? & [= ->] & ?)]; eauto.
    - intros (r & Labelled & Visits). pose proof (label_route _ _ Labelled) as R.
      destruct (proj2 (part_leaving f r (Site v) R)) as (k & Source & Part); [destruct Visits; eauto |].
      exists k. split; [apply Members; split; [now apply (Paths r) | now apply source_site] |].
      apply (in_rename f); [congruence | eauto].
  Qed.

  (** At a vertex of the minor, a star stays a star. *)
  Lemma star_at_vertex f v arcs :
    In v sites -> star whole f v arcs -> star minor f (index_of v sites) (flat_map rename arcs).
  Proof.
    intros V [Distinct Members]%renamed_star. split; [easy |]. intro edge. rewrite Members, <- source_site. split.
    - intros (r & Labelled & [Start | Inner]).
      + split; [apply (in_map snd _ _ Labelled) | now rewrite (edge_source f _ _ Labelled), Start].
      + apply in_graph_sites in V as (q & f' & Q & Start).
        now destruct (start_is_not_inner f' q r v Q (label_route _ _ Labelled)).
    - intros [([r k] & <- & Labelled)%in_map_iff Source]. exists r. split; [easy | left]. simpl in Source.
      rewrite (edge_source f _ _ Labelled) in Source. destruct (route_start f r) as [| s |] eqn:Start; try easy.
      injection Source as ->%index_of_injective; try easy. apply in_graph_sites. eauto using label_route.
  Qed.

  (** At most one route passes through any other site, and it both arrives and leaves. *)
  Lemma star_elsewhere f v arriving leaving :
    ~ In v sites -> star whole (turn f) v arriving -> star whole f v leaving ->
    flat_map rename arriving = flat_map rename leaving.
  Proof.
    intros NoVertex [Distinct Arrive]%renamed_star [Distinct' Leave]%renamed_star.
    assert (Inner : forall f r k, In (r, k) labelled -> route_start f r = Site v \/ In v (inner r) -> In v (inner r)).
    { intros f' r k R%label_route [|]; [destruct NoVertex; apply in_graph_sites; eauto | easy]. }
    assert (Same : Permutation (flat_map rename arriving) (flat_map rename leaving)).
    { apply NoDup_Permutation; try easy. intro edge. rewrite Arrive, Leave.
      split; intros (r & ? & ?); exists r; eauto. }
    destruct (flat_map rename arriving) as [| k [| l rest]];
      [now apply Permutation_nil in Same | now apply Permutation_length_1_inv in Same | exfalso].
    destruct (proj1 (Arrive k)) as (r & R & ?), (proj1 (Arrive l)) as (q & Q & ?); simpl; auto.
    apply distinct_app_iff in NoSharedSite as (_ & Inners & _).
    assert (Equal : (r, k) = (q, l)) by (apply (one_route inner _ _ v); eauto).
    injection Equal as _ ->. apply NoDup_cons_iff in Distinct as [[] _]. now left.
  Qed.

  Lemma sweeps_minor f P before after : sweeps (star whole) f P before after ->
    sweeps (star minor) f (flat_map renumber P) (flat_map rename before) (flat_map rename after).
  Proof.
    induction 1 as [| P earlier v before a arriving leaving b _ IH Arrive Leave Same]; [constructor |].
    apply (Permutation_flat_map renumber) in Same. simpl in Same.
    unfold renumber at 2 in Same. rewrite !flat_map_app in *.
    destruct (in_dec _ v sites).
    - eapply sweeps_vertex; eauto using star_at_vertex.
    - rewrite <- (star_elsewhere f v arriving leaving) by easy. now apply (sweeps_reorder _ _ _ _ _ _ IH).
  Qed.

  Lemma corner_minor f u legs : NoDup legs -> (forall l, In l legs -> anchor l = u /\ leg_facing l = f) ->
    derives minor f (Corner u) [] (flat_map rename (map Leg legs)).
  Proof.
    intros Distinct Usable.
    assert (Leave : forall k, In k (map Leg legs) -> source f k = Drawn u).
    { intros k (l & <- & ?%Usable)%in_map_iff. apply source_drawn. eauto. }
    assert (Renamed : forall edge, In edge (flat_map rename (map Leg legs)) ->
      In edge (graph_edges minor) /\ source f edge = Drawn u).
    { intros edge (k & K%Leave & (r & Labelled & Part)%(in_rename f))%in_flat_map; [| congruence].
      split; [apply (in_map snd _ _ Labelled) |]. rewrite (edge_source f _ _ Labelled).
      destruct (proj1 (part_leaving f r (Drawn u) (label_route _ _ Labelled))) as [-> | (? & ? & _)]; eauto; easy. }
    apply (renamed_distinct f) in Leave; [| easy | apply distinct_map; congruence].
    assert (exists renamed, flat_map rename (map Leg legs) = map Leg renamed) as [renamed Legs].
    { clear Leave. induction (flat_map rename _) as [| k rest IH]; [now exists [] |].
      destruct IH as [renamed ->]; [auto using in_cons |].
      destruct (Renamed k) as [_ (l & -> & _)%source_drawn]; [now left | now exists (l :: renamed)]. }
    rewrite Legs in *. constructor; [exact (NoDup_map_inv _ _ Leave) |].
    now intros l [? (? & [= <-] & ?)%source_drawn]%(in_map Leg)%Renamed.
  Qed.

  Lemma derives_minor f t P gate :
    derives whole f t P gate -> derives minor f t (flat_map renumber P) (flat_map rename gate).
  Proof.
    assert (Glue : forall e a b, flat_map rename (glue e a b) = glue e (flat_map rename a) (flat_map rename b))
      by (intros []; intros; apply flat_map_app).
    assert (Reverse : forall a, flat_map rename (rev a) = rev (flat_map rename a)).
    { induction a as [| k a IH]; [easy |]. simpl. rewrite flat_map_app, rev_app_distr, IH. simpl.
      now destruct (rename_at_most_one k) as [-> | [edge ->]]. }
    induction 1
      as [| f u legs ? Usable | | | | | | ? ? ? ? ? ? ? ? ? ?%sweeps_minor Same%(Permutation_flat_map renumber)];
      rewrite ?Glue, ?Reverse, ?flat_map_app in *; try now (econstructor; eauto).
    apply corner_minor; [easy | apply Usable].
  Qed.

  (** The renamed derivation places each vertex of the minor once. *)
  Theorem minor_drawable t P : derives whole Up t P [] -> NoDup P -> incl sites P -> drawable minor t.
  Proof.
    intros Derives%derives_minor Distinct Placed. exists (flat_map renumber P). split; [easy |].
    assert (Renumbered : forall a s, In a (renumber s) <-> In s sites /\ index_of s sites = a)
      by (intros; unfold renumber; destruct (in_dec _ _ _); simpl; tauto).
    split.
    - apply distinct_flat_map; [easy | intro s; unfold renumber; destruct (in_dec _ _ _); repeat constructor; easy |].
      intros s s' a _ _ [? <-]%Renumbered [? ?]%Renumbered. now apply (index_of_injective _ _ sites).
    - intro a. rewrite in_flat_map. setoid_rewrite Renumbered. simpl.
      transitivity (nth_error sites (N.to_nat a) <> None); [split | rewrite nth_error_Some; lia].
      + intros (s & _ & ?%index_of_nth & <-). congruence.
      + destruct (nth_error sites _) as [s |] eqn:At; [intros _ | easy]. pose proof (nth_error_In _ _ At) as Listed.
        exists s. repeat split; auto. apply index_of_nth in Listed. apply distinct_app_iff in NoSharedSite as [Sites _].
        apply N2Nat.inj, (proj1 (NoDup_nth_error _) Sites); [apply nth_error_Some |]; congruence.
  Qed.
End Minor.

Lemma parted_within arcs piece : In piece (part_at_fresh_vertex arcs) -> incl piece arcs.
Proof.
  assert (Whole : In piece [arcs] -> incl piece arcs) by (intros [<- | []]; apply incl_refl).
  unfold part_at_fresh_vertex. destruct arcs as [| first rest]; [exact Whole |].
  destruct (source Up _); try exact Whole. destruct (source Down _); try exact Whole.
  intros [<- | [<- | []]] k; simpl; tauto.
Qed.

(** The graph of a failure is drawable along any schedule whose derivation places the sites on its paths. *)
Theorem failure_drawable S paths g t P : graph_of S paths = Some g -> derives (missing_graph S) Up t P [] -> NoDup P ->
  (forall e, In e (concat paths) -> In e (missing_edges S) /\
     forall k f s, In k (arcs_of S e) -> origin f k = Some s -> In s P) ->
  drawable g t.
Proof.
  unfold graph_of. destruct (Strands.map_all _ _) as [routes |] eqn:Routes; [| easy].
  destruct (_ && _) eqn:Tests; intros [= <-] Derives Distinct Edges.
  apply andb_prop in Tests as [[?%all_different_sound ?%all_different_sound]%andb_prop Proper].
  assert (Parts : forall r, In r routes -> is_path r /\ forall k, In k (parts r) ->
    exists e, In e (concat paths) /\ In k (arcs_of S e)).
  { intros r (arcs & Route & (path & Path & Piece%parted_within)%in_flat_map)%(map_all_result _ _ _ _ Routes).
    split; [now apply (route_is_path arcs) |]. apply route_along_sound in Route as [-> _].
    intros k (e & ? & ?)%Piece%in_flat_map. exists e. rewrite in_concat. eauto. }
  apply (minor_drawable (missing_graph S) routes) with (P := P); try easy.
  - intros r [? Within]%Parts. split; [easy |]. intros k (e & [? _]%Edges & ?)%Within. apply in_flat_map. eauto.
  - rewrite forallb_forall in Proper. now intros ?%Proper.
  - intros s (r & f & [Path Within]%Parts & Start)%in_graph_sites.
    assert (In (Site s) (map (source f) (parts r)))
      as (k & Origin%source_site & (e & [_ Placed]%Edges & ?)%Within)%in_map_iff
      by (rewrite (Path f); now left).
    eauto.
Qed.
