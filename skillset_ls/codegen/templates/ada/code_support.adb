with Ada.Real_Time; use Ada.Real_Time;

package body Code_Support is

   procedure Allow_Abort is
      --  Unlike a delay of zero, an open entry keeps the processor.
      protected Gate is
         entry Pass;
      end Gate;

      protected body Gate is
         entry Pass when True is
         begin
            null;
         end Pass;
      end Gate;
   begin
      Gate.Pass;
   end Allow_Abort;

   procedure Use_Processor (Span : Duration) is
      --  A longer gap between two readings means that the task was preempted.
      Longest_Step : constant Time_Span := Microseconds (50);

      Left   : Time_Span := To_Time_Span (Span);
      Before : Time := Clock;
      Now    : Time;
   begin
      while Left > Time_Span_Zero loop
         Allow_Abort;
         Now := Clock;
         if Now - Before < Longest_Step then
            Left := Left - (Now - Before);
         end if;
         Before := Now;
      end loop;
   end Use_Processor;

end Code_Support;
