with Ada.Text_IO;
with Actions;
with Queues;
with Token_Games; use Token_Games;

package body Monitor is

   --  A net may have only one transition, place or process to compare.
   pragma Warnings (Off, "condition can only be*");

   package Transition_Queues is new Queues (Transition);
   package Time_Queues is new Queues (Time);
   use Transition_Queues, Time_Queues;

   --  A firing that is due at its very deadline gets this long to be noted.
   Grace : constant Time_Span := Milliseconds (1);

   --  The n-th firing of a deadline's end answers the n-th of its start.
   type Deadline_Watch is limited record
      Pending                   : Time_Queues.Queue;
      Started, Answered, Misses : Count := 0;
   end record;

   type Watch_Table is array (Deadlines'Range) of Deadline_Watch;

   type Event_Kind is (Firing, Miss, Over, Nothing);

   type Event is record
      Kind   : Event_Kind := Nothing;
      Fired  : Transition := Transition'First;
      Missed : Natural := 0;
      Wakeup : Time := Never;
   end record;

   protected Journal is
      procedure Open (Is_Tracing : Boolean; Firings : Count);
      entry Await_Start (Start : out Time);
      procedure Note (Fired : Transition; Now : Time);
      procedure Close;
      procedure Take (Next : out Event);
      entry Await_News;
   private
      Started_At : Time := Never;
      Shadow     : Game := New_Game;
      Tracing    : Boolean := False;
      Left       : Count := 0;
      Trace      : Transition_Queues.Queue;
      Watches    : Watch_Table;
      Is_Over    : Boolean := False;
      Has_News   : Boolean := False;
   end Journal;

   Has_Failed : Boolean := False;
   pragma Atomic (Has_Failed);

   procedure Expire (Watch : in out Deadline_Watch; Before : Time) is
   begin
      while Length (Watch.Pending) > 0 and then First (Watch.Pending) < Before
      loop
         Remove_First (Watch.Pending);
         Watch.Misses := Watch.Misses + 1;
      end loop;
   end Expire;

   procedure Note
     (Watch   : in out Deadline_Watch;
      Watched : Deadline;
      Fired   : Transition;
      Now     : Time) is
   begin
      if Fired = Watched.From then
         Watch.Started := Watch.Started + 1;
         if Watch.Started > Watch.Answered then
            Append (Watch.Pending, Now + To_Time_Span (Watched.Within));
         end if;
      end if;
      if Fired = Watched.To then
         Expire (Watch, Now);
         --  The oldest starts may have been counted as missed already.
         if Length (Watch.Pending) > 0
           and then Watch.Started = Watch.Answered + Count (Length (Watch.Pending))
         then
            Remove_First (Watch.Pending);
         end if;
         Watch.Answered := Watch.Answered + 1;
      end if;
   end Note;

   protected body Journal is

      procedure Open (Is_Tracing : Boolean; Firings : Count) is
      begin
         Tracing := Is_Tracing;
         Left := Firings;
         Allow (Shadow, Every_Transition, Clock);
         Is_Over := (Tracing and Left = 0) or not Is_Alive (Shadow);
         if not Is_Over then
            Started_At := Clock;
         end if;
      end Open;

      entry Await_Start (Start : out Time) when Started_At /= Never is
      begin
         Start := Started_At;
      end Await_Start;

      procedure Note (Fired : Transition; Now : Time) is
      begin
         if Is_Over then
            return;
         end if;
         Fire (Shadow, Fired, Now);
         if Tracing then
            Append (Trace, Fired);
            Left := Left - 1;
         end if;
         Is_Over := (Tracing and Left = 0) or not Is_Alive (Shadow);
         Has_News := Has_News or Tracing or Is_Over;
         for D in Watches'Range loop
            Note (Watches (D), Deadlines (D), Fired, Now);
            Has_News := Has_News or Fired = Deadlines (D).From or Watches (D).Misses > 0;
            --  If nothing will fire again, no open deadline can be met.
            if not Is_Alive (Shadow) then
               Expire (Watches (D), Never);
            end if;
         end loop;
      end Note;

      procedure Close is
      begin
         Is_Over := True;
         Has_News := True;
      end Close;

      procedure Take (Next : out Event) is
         Result : Event;
      begin
         Has_News := False;
         for D in Watches'Range loop
            if not Is_Over then
               Expire (Watches (D), Clock - Grace);
            end if;
            if Watches (D).Misses > 0 then
               Result.Missed := D;
            elsif Length (Watches (D).Pending) > 0
              and then First (Watches (D).Pending) + Grace < Result.Wakeup
            then
               Result.Wakeup := First (Watches (D).Pending) + Grace;
            end if;
         end loop;

         if Length (Trace) > 0 then
            Result.Kind := Firing;
            Result.Fired := First (Trace);
            Remove_First (Trace);
         elsif Result.Missed > 0 then
            Result.Kind := Miss;
            Watches (Result.Missed).Misses := Watches (Result.Missed).Misses - 1;
         elsif Is_Over then
            Result.Kind := Over;
         end if;
         Next := Result;
      end Take;

      entry Await_News when Has_News is
      begin
         null;
      end Await_News;

   end Journal;

   procedure Await_Start (Start : out Time) is
   begin
      Journal.Await_Start (Start);
   end Await_Start;

   procedure Note (Fired : Transition; Now : Time) is
   begin
      Journal.Note (Fired, Now);
   end Note;

   procedure Fail (Error : Ada.Exceptions.Exception_Occurrence) is
   begin
      Ada.Text_IO.Put_Line
        (Ada.Text_IO.Standard_Error, Ada.Exceptions.Exception_Information (Error));
      Has_Failed := True;
      Journal.Close;
   end Fail;

   procedure Watch (Is_Tracing : Boolean; Firings : Count; Failed : out Boolean) is
      Next : Event;
   begin
      Journal.Open (Is_Tracing, Firings);
      loop
         Journal.Take (Next);
         case Next.Kind is
            when Firing =>
               Ada.Text_IO.Put_Line (Rules (Next.Fired).Name.all);
            when Miss =>
               Actions.Deadline_Missed (Deadlines (Next.Missed));
            when Over =>
               exit;
            when Nothing =>
               select
                  Journal.Await_News;
               or
                  delay until Next.Wakeup;
               end select;
         end case;
      end loop;
      Failed := Has_Failed;
   end Watch;

end Monitor;
